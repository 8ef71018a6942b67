"""CFR's figures, apart from the code that uses them. docs/architecture.md explains the tags."""

from typing import NamedTuple

# Warning times and distances
LEAST_WARNING_S = 50.0  # BAT 1, WD 3.1
LONGEST_ADVISED_WARNING_S = 120.0  # BAT 1, WD 3.1
TAAS_S = {"sat": 3.0, "bat2": 25.0, "bat4": 50.0}  # WD 3.10
ACCELERATION_MPS2 = 1.0  # WD 4.2
SERVICE_BRAKING_MPS2 = 0.582  # WD 3.6
EMERGENCY_BRAKING_MPS2 = 0.79  # WD 3.7(4)
DFU_TABLE_FROM_KMH = 60.0  # WD 3.7(3)
RADIO_TIMEOUT_S = 15.0  # WD 6: T_NVCONTACT
SERVING_SIGNAL_WITHIN_M = 500.0  # BAT 80, WD 3.9(5)
ETCS_TURNOUT_KMH = {"1/9r300": 40.0}  # WD 3.4, note 1


def table_dfu_m(gradient_permille: float) -> float:
    """WD 3.7(3): the emergency braking distance."""
    steepness = abs(gradient_permille)
    return 1200.0 if steepness < 8 else 1000.0 if steepness <= 15 else 700.0


class Range(NamedTuple):
    low: float
    high: float

    def holds(self, value: float) -> bool:
        return self.low <= value <= self.high


# The crossing
FAULT_SIGNAL_M = Range(50, 100)  # WD 3.9(3)
LOWERING_DELAY_S = Range(8, 12)  # BAT 47, 57
BOOM_TRAVEL_S = Range(8, 12)  # BAT 47, 49, 57, 60
BROKEN_ORDER_DELAY_S = Range(8, 10)  # BAT 78
CLOSED_BY_S = {"bat2": 24.0, "bat4": 48.0}  # BAT 51, 63
BAT4_ENTRY_DOWN_BY_S = 33.0  # BAT 26 b, less the 3 s of BAT 26 c (ruling C2)
RED_FLASHES_PER_MINUTE = 45  # BAT 46, 56
WHITE_FLASHES_PER_MINUTE = 35  # BAT 44, 54
BELL_STRIKES_PER_MINUTE = 175  # BAT 70

# Track circuits
FREE_AFTER_S = 2.0  # TC 3.2.3
MOST_RECEIVERS = 4  # TC 3.4.1.13
SHORTEST_SECTION_M = 20.0  # TC 8.1.3
LONGEST_SECTION_M = 2500.0  # TC 2.3.3
LONGEST_SINGLE_RAIL_SECTION_M = 1100.0  # TC 3.4.1.12
# By nominal frequency. At 75 Hz this spans both TC 3.4.1.16 (+10 %, -20 %, 1 Hz) and TC 14.1.1 (90 % to 120 %).
SUPPLY_V = {50: Range(207, 276), 75: Range(184, 276)}
SUPPLY_HZ = {50: Range(47, 52), 75: Range(70.5, 78)}
MOST_POINTS_IN_SECTION = 3  # TC 3.4.1.13
JOINT_BEYOND_FOULING_M = 4.2  # TC 8.1.4

# Overlaps
ENTRY_OVERLAP_M = Range(200, 400)
SHUNTING_SAFETY_M = 50.0  # OV 5
NO_OVERLAP_KMH = 20.0  # OV 4
STATION_GRADIENT_PERMILLE = 2.0


def overlap_m(speed_kmh: float) -> float:
    """Past an exit or intermediate signal."""
    return 50.0 if speed_kmh <= 40 else 100.0


# Route locking
def approach_sections(speed_kmh: float) -> int:
    """RL tables 3 and 4: how many approach sections lock a route."""
    return 2 if speed_kmh <= 120 else 3


def least_approach_m(speed_kmh: float) -> float:
    """RL tables 1 and 2."""
    return 3000.0 if speed_kmh >= 160 else 0.0
