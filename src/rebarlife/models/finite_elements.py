"""The path under which `push` was released."""

from rebarlife.models.ring.finite_elements import push

__all__ = ["push"]
