from activation.models.control import (
    ActivationRecord,
    ControlRecord,
    Fallback,
    Redispatching,
    ZeroSetpoint,
)
from activation.models.telemetry import TelemetryRecord
from activation.models.trials import (
    JUDGED,
    OPEN,
    AvailabilityTest,
    BaselineTest,
    PrequalificationTest,
    Status,
    Trial,
)

__all__ = [
    "JUDGED",
    "OPEN",
    "ActivationRecord",
    "AvailabilityTest",
    "BaselineTest",
    "ControlRecord",
    "Fallback",
    "PrequalificationTest",
    "Redispatching",
    "Status",
    "TelemetryRecord",
    "Trial",
    "ZeroSetpoint",
]
