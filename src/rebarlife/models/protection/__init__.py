"""Ingress beyond the closed form: build-up, barriers, seasons, shapes and hydration."""
