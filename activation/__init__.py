"""The reference controller, telemetry, tests and redispatching."""
