"""Speed and memory against the project's goals. Each module is one topic, with a `run()`."""
