"""What is done to an existing element: sealers, overlays and cathodic protection."""
