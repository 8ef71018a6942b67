# Addresses count from 0, as in a Modbus request.
format: 1
modules:
  - id: TN20
    host: 127.0.0.1
    port: 5020
    unit: 1
    watchdog: {holding_register: 0}
    coils:
      TN20.road1.red1.dark: 0
      TN20.road1.red2.dark: 1
      TN20.road1.white.lit: 2
      TN20.road2.red1.dark: 3
      TN20.road2.red2.dark: 4
      TN20.road2.white.lit: 5
      TN20.entry.tip.dark: 6
      TN20.entry.body1.dark: 7
      TN20.entry.body2.dark: 8
      TN20.bell.strike: 9
      TN20.entry.hold_up: 10
      TN20.panel.mains.lit: 11
      TN20.panel.rectifier.lit: 12
      TN20.panel.battery.lit: 13
    inputs:
      TN20.road1.red1.current: 0
      TN20.road1.red1.no_current: 1
      TN20.road1.red2.current: 2
      TN20.road1.red2.no_current: 3
      TN20.road1.white.current: 4
      TN20.road2.red1.current: 5
      TN20.road2.red1.no_current: 6
      TN20.road2.red2.current: 7
      TN20.road2.red2.no_current: 8
      TN20.road2.white.current: 9
      TN20.entry.tip.current: 10
      TN20.entry.body1.current: 11
      TN20.entry.body2.current: 12
      TN20.entry.up: 13
      TN20.entry.down: 14
      TN20.booms.seated: 15
      TN20.booms.trailed: 16
      TN20.mains: 17
      TN20.rectifier: 18
      TN20.panel.key_turned: 19
      TN20.panel.key_normal: 20
      TN20.panel.open: 21
      TN20.panel.not_open: 22
      TN20.panel.close: 23
      TN20.panel.lamp_test: 24
    registers:
      TN20.battery_v: {address: 0, scale: 0.01}
      TN20.charge_percent: {address: 1, scale: 1}
  - id: TN25
    host: 127.0.0.1
    port: 5021
    unit: 1
    watchdog: {holding_register: 0}
    coils:
      TN25.road1.red1.dark: 0
      TN25.road1.red2.dark: 1
      TN25.road1.white.lit: 2
      TN25.road2.red1.dark: 3
      TN25.road2.red2.dark: 4
      TN25.road2.white.lit: 5
      TN25.road3.red1.dark: 6
      TN25.road3.red2.dark: 7
      TN25.road3.white.lit: 8
      TN25.road4.red1.dark: 9
      TN25.road4.red2.dark: 10
      TN25.road4.white.lit: 11
      TN25.pre1.yellow1.dark: 12
      TN25.pre1.yellow2.dark: 13
      TN25.pre2.yellow1.dark: 14
      TN25.pre2.yellow2.dark: 15
      TN25.entry.tip.dark: 16
      TN25.entry.body1.dark: 17
      TN25.entry.body2.dark: 18
      TN25.exit.tip.dark: 19
      TN25.exit.body1.dark: 20
      TN25.exit.body2.dark: 21
      TN25.II.up.dark: 22
      TN25.II.down.dark: 23
      TN25.bell.strike: 24
      TN25.entry.hold_up: 25
      TN25.exit.hold_up: 26
      TN25.panel.mains.lit: 27
      TN25.panel.rectifier.lit: 28
      TN25.panel.battery.lit: 29
    inputs:
      TN25.road1.red1.current: 0
      TN25.road1.red1.no_current: 1
      TN25.road1.red2.current: 2
      TN25.road1.red2.no_current: 3
      TN25.road1.white.current: 4
      TN25.road2.red1.current: 5
      TN25.road2.red1.no_current: 6
      TN25.road2.red2.current: 7
      TN25.road2.red2.no_current: 8
      TN25.road2.white.current: 9
      TN25.road3.red1.current: 10
      TN25.road3.red1.no_current: 11
      TN25.road3.red2.current: 12
      TN25.road3.red2.no_current: 13
      TN25.road3.white.current: 14
      TN25.road4.red1.current: 15
      TN25.road4.red1.no_current: 16
      TN25.road4.red2.current: 17
      TN25.road4.red2.no_current: 18
      TN25.road4.white.current: 19
      TN25.pre1.yellow1.current: 20
      TN25.pre1.yellow2.current: 21
      TN25.pre2.yellow1.current: 22
      TN25.pre2.yellow2.current: 23
      TN25.entry.tip.current: 24
      TN25.entry.body1.current: 25
      TN25.entry.body2.current: 26
      TN25.exit.tip.current: 27
      TN25.exit.body1.current: 28
      TN25.exit.body2.current: 29
      TN25.II.up.current: 30
      TN25.II.up.no_current: 31
      TN25.II.down.current: 32
      TN25.II.down.no_current: 33
      TN25.entry.up: 34
      TN25.entry.down: 35
      TN25.exit.up: 36
      TN25.exit.down: 37
      TN25.booms.seated: 38
      TN25.booms.trailed: 39
      TN25.mains: 40
      TN25.rectifier: 41
      TN25.panel.key_turned: 42
      TN25.panel.key_normal: 43
      TN25.panel.open: 44
      TN25.panel.not_open: 45
      TN25.panel.close: 46
      TN25.panel.lamp_test: 47
    registers:
      TN25.battery_v: {address: 0, scale: 0.01}
      TN25.charge_percent: {address: 1, scale: 1}
  - id: TN26
    host: 127.0.0.1
    port: 5022
    unit: 1
    watchdog: {holding_register: 0}
    coils:
      TN26.road1.red1.dark: 0
      TN26.road1.red2.dark: 1
      TN26.road1.white.lit: 2
      TN26.road2.red1.dark: 3
      TN26.road2.red2.dark: 4
      TN26.road2.white.lit: 5
      TN26.II.up.dark: 6
      TN26.II.down.dark: 7
      TN26.bell.strike: 8
      TN26.panel.mains.lit: 9
      TN26.panel.rectifier.lit: 10
      TN26.panel.battery.lit: 11
    inputs:
      TN26.road1.red1.current: 0
      TN26.road1.red1.no_current: 1
      TN26.road1.red2.current: 2
      TN26.road1.red2.no_current: 3
      TN26.road1.white.current: 4
      TN26.road2.red1.current: 5
      TN26.road2.red1.no_current: 6
      TN26.road2.red2.current: 7
      TN26.road2.red2.no_current: 8
      TN26.road2.white.current: 9
      TN26.II.up.current: 10
      TN26.II.up.no_current: 11
      TN26.II.down.current: 12
      TN26.II.down.no_current: 13
      TN26.mains: 14
      TN26.rectifier: 15
      TN26.panel.key_turned: 16
      TN26.panel.key_normal: 17
      TN26.panel.open: 18
      TN26.panel.not_open: 19
      TN26.panel.close: 20
      TN26.panel.lamp_test: 21
    registers:
      TN26.battery_v: {address: 0, scale: 0.01}
      TN26.charge_percent: {address: 1, scale: 1}
  - id: circuits-1
    host: 127.0.0.1
    port: 5023
    unit: 1
    inputs:
      W3.transmitting: 0
      W3.rail_broken: 1
      W3.receiver1.free: 2
      W3.receiver1.occupied: 3
      W3.receiver1.self_test_passed: 4
      W3.receiver2.free: 5
      W3.receiver2.occupied: 6
      W3.receiver2.self_test_passed: 7
      W2.transmitting: 8
      W2.rail_broken: 9
      W2.receiver1.free: 10
      W2.receiver1.occupied: 11
      W2.receiver1.self_test_passed: 12
      W1.transmitting: 13
      W1.rail_broken: 14
      W1.receiver1.free: 15
      W1.receiver1.occupied: 16
      W1.receiver1.self_test_passed: 17
      023.transmitting: 18
      023.rail_broken: 19
      023.receiver1.free: 20
      023.receiver1.occupied: 21
      023.receiver1.self_test_passed: 22
      024.transmitting: 23
      024.rail_broken: 24
      024.receiver1.free: 25
      024.receiver1.occupied: 26
      024.receiver1.self_test_passed: 27
      1SI.transmitting: 28
      1SI.rail_broken: 29
      1SI.receiver1.free: 30
      1SI.receiver1.occupied: 31
      1SI.receiver1.self_test_passed: 32
      1SI.receiver2.free: 33
      1SI.receiver2.occupied: 34
      1SI.receiver2.self_test_passed: 35
      1SI.receiver3.free: 36
      1SI.receiver3.occupied: 37
      1SI.receiver3.self_test_passed: 38
      IIC.transmitting: 39
      IIC.rail_broken: 40
      IIC.receiver1.free: 41
      IIC.receiver1.occupied: 42
      IIC.receiver1.self_test_passed: 43
      2SI.transmitting: 44
      2SI.rail_broken: 45
      2SI.receiver1.free: 46
      2SI.receiver1.occupied: 47
      2SI.receiver1.self_test_passed: 48
      2SI.receiver2.free: 49
      2SI.receiver2.occupied: 50
      2SI.receiver2.self_test_passed: 51
      025.transmitting: 52
      025.rail_broken: 53
      025.receiver1.free: 54
      025.receiver1.occupied: 55
      025.receiver1.self_test_passed: 56
      E1.transmitting: 57
      E1.rail_broken: 58
      E1.receiver1.free: 59
      E1.receiver1.occupied: 60
      E1.receiver1.self_test_passed: 61
      E2.transmitting: 62
      E2.rail_broken: 63
      E2.receiver1.free: 64
      E2.receiver1.occupied: 65
      E2.receiver1.self_test_passed: 66
      E3.transmitting: 67
      E3.rail_broken: 68
      E3.receiver1.free: 69
      E3.receiver1.occupied: 70
      E3.receiver1.self_test_passed: 71
      E4.transmitting: 72
      E4.rail_broken: 73
      E4.receiver1.free: 74
      E4.receiver1.occupied: 75
      E4.receiver1.self_test_passed: 76
      E5.transmitting: 77
      E5.rail_broken: 78
      E5.receiver1.free: 79
      E5.receiver1.occupied: 80
      E5.receiver1.self_test_passed: 81
      E6.transmitting: 82
      E6.rail_broken: 83
      E6.receiver1.free: 84
      E6.receiver1.occupied: 85
      E6.receiver1.self_test_passed: 86
      E7.transmitting: 87
      E7.rail_broken: 88
      E7.receiver1.free: 89
      E7.receiver1.occupied: 90
      E7.receiver1.self_test_passed: 91
    registers:
      W3.supply_v: {address: 0, scale: 0.1}
      W3.supply_hz: {address: 1, scale: 0.1}
      W3.receiver1.level_v: {address: 2, scale: 0.001}
      W3.receiver1.frequency_hz: {address: 3, scale: 0.1}
      W3.receiver1.code: {address: 4, scale: 1}
      W3.receiver1.code_period_s: {address: 5, scale: 0.001}
      W3.receiver2.level_v: {address: 6, scale: 0.001}
      W3.receiver2.frequency_hz: {address: 7, scale: 0.1}
      W3.receiver2.code: {address: 8, scale: 1}
      W3.receiver2.code_period_s: {address: 9, scale: 0.001}
      W2.supply_v: {address: 10, scale: 0.1}
      W2.supply_hz: {address: 11, scale: 0.1}
      W2.receiver1.level_v: {address: 12, scale: 0.001}
      W2.receiver1.frequency_hz: {address: 13, scale: 0.1}
      W2.receiver1.code: {address: 14, scale: 1}
      W2.receiver1.code_period_s: {address: 15, scale: 0.001}
      W1.supply_v: {address: 16, scale: 0.1}
      W1.supply_hz: {address: 17, scale: 0.1}
      W1.receiver1.level_v: {address: 18, scale: 0.001}
      W1.receiver1.frequency_hz: {address: 19, scale: 0.1}
      W1.receiver1.code: {address: 20, scale: 1}
      W1.receiver1.code_period_s: {address: 21, scale: 0.001}
      023.supply_v: {address: 22, scale: 0.1}
      023.supply_hz: {address: 23, scale: 0.1}
      023.receiver1.level_v: {address: 24, scale: 0.001}
      023.receiver1.frequency_hz: {address: 25, scale: 0.1}
      023.receiver1.code: {address: 26, scale: 1}
      023.receiver1.code_period_s: {address: 27, scale: 0.001}
      024.supply_v: {address: 28, scale: 0.1}
      024.supply_hz: {address: 29, scale: 0.1}
      024.receiver1.level_v: {address: 30, scale: 0.001}
      024.receiver1.frequency_hz: {address: 31, scale: 0.1}
      024.receiver1.code: {address: 32, scale: 1}
      024.receiver1.code_period_s: {address: 33, scale: 0.001}
      1SI.supply_v: {address: 34, scale: 0.1}
      1SI.supply_hz: {address: 35, scale: 0.1}
      1SI.receiver1.level_v: {address: 36, scale: 0.001}
      1SI.receiver1.frequency_hz: {address: 37, scale: 0.1}
      1SI.receiver1.code: {address: 38, scale: 1}
      1SI.receiver1.code_period_s: {address: 39, scale: 0.001}
      1SI.receiver2.level_v: {address: 40, scale: 0.001}
      1SI.receiver2.frequency_hz: {address: 41, scale: 0.1}
      1SI.receiver2.code: {address: 42, scale: 1}
      1SI.receiver2.code_period_s: {address: 43, scale: 0.001}
      1SI.receiver3.level_v: {address: 44, scale: 0.001}
      1SI.receiver3.frequency_hz: {address: 45, scale: 0.1}
      1SI.receiver3.code: {address: 46, scale: 1}
      1SI.receiver3.code_period_s: {address: 47, scale: 0.001}
      IIC.supply_v: {address: 48, scale: 0.1}
      IIC.supply_hz: {address: 49, scale: 0.1}
      IIC.receiver1.level_v: {address: 50, scale: 0.001}
      IIC.receiver1.frequency_hz: {address: 51, scale: 0.1}
      IIC.receiver1.code: {address: 52, scale: 1}
      IIC.receiver1.code_period_s: {address: 53, scale: 0.001}
      2SI.supply_v: {address: 54, scale: 0.1}
      2SI.supply_hz: {address: 55, scale: 0.1}
      2SI.receiver1.level_v: {address: 56, scale: 0.001}
      2SI.receiver1.frequency_hz: {address: 57, scale: 0.1}
      2SI.receiver1.code: {address: 58, scale: 1}
      2SI.receiver1.code_period_s: {address: 59, scale: 0.001}
      2SI.receiver2.level_v: {address: 60, scale: 0.001}
      2SI.receiver2.frequency_hz: {address: 61, scale: 0.1}
      2SI.receiver2.code: {address: 62, scale: 1}
      2SI.receiver2.code_period_s: {address: 63, scale: 0.001}
      025.supply_v: {address: 64, scale: 0.1}
      025.supply_hz: {address: 65, scale: 0.1}
      025.receiver1.level_v: {address: 66, scale: 0.001}
      025.receiver1.frequency_hz: {address: 67, scale: 0.1}
      025.receiver1.code: {address: 68, scale: 1}
      025.receiver1.code_period_s: {address: 69, scale: 0.001}
      E1.supply_v: {address: 70, scale: 0.1}
      E1.supply_hz: {address: 71, scale: 0.1}
      E1.receiver1.level_v: {address: 72, scale: 0.001}
      E1.receiver1.frequency_hz: {address: 73, scale: 0.1}
      E1.receiver1.code: {address: 74, scale: 1}
      E1.receiver1.code_period_s: {address: 75, scale: 0.001}
      E2.supply_v: {address: 76, scale: 0.1}
      E2.supply_hz: {address: 77, scale: 0.1}
      E2.receiver1.level_v: {address: 78, scale: 0.001}
      E2.receiver1.frequency_hz: {address: 79, scale: 0.1}
      E2.receiver1.code: {address: 80, scale: 1}
      E2.receiver1.code_period_s: {address: 81, scale: 0.001}
      E3.supply_v: {address: 82, scale: 0.1}
      E3.supply_hz: {address: 83, scale: 0.1}
      E3.receiver1.level_v: {address: 84, scale: 0.001}
      E3.receiver1.frequency_hz: {address: 85, scale: 0.1}
      E3.receiver1.code: {address: 86, scale: 1}
      E3.receiver1.code_period_s: {address: 87, scale: 0.001}
      E4.supply_v: {address: 88, scale: 0.1}
      E4.supply_hz: {address: 89, scale: 0.1}
      E4.receiver1.level_v: {address: 90, scale: 0.001}
      E4.receiver1.frequency_hz: {address: 91, scale: 0.1}
      E4.receiver1.code: {address: 92, scale: 1}
      E4.receiver1.code_period_s: {address: 93, scale: 0.001}
      E5.supply_v: {address: 94, scale: 0.1}
      E5.supply_hz: {address: 95, scale: 0.1}
      E5.receiver1.level_v: {address: 96, scale: 0.001}
      E5.receiver1.frequency_hz: {address: 97, scale: 0.1}
      E5.receiver1.code: {address: 98, scale: 1}
      E5.receiver1.code_period_s: {address: 99, scale: 0.001}
      E6.supply_v: {address: 100, scale: 0.1}
      E6.supply_hz: {address: 101, scale: 0.1}
      E6.receiver1.level_v: {address: 102, scale: 0.001}
      E6.receiver1.frequency_hz: {address: 103, scale: 0.1}
      E6.receiver1.code: {address: 104, scale: 1}
      E6.receiver1.code_period_s: {address: 105, scale: 0.001}
      E7.supply_v: {address: 106, scale: 0.1}
      E7.supply_hz: {address: 107, scale: 0.1}
      E7.receiver1.level_v: {address: 108, scale: 0.001}
      E7.receiver1.frequency_hz: {address: 109, scale: 0.1}
      E7.receiver1.code: {address: 110, scale: 1}
      E7.receiver1.code_period_s: {address: 111, scale: 0.001}
  - id: circuits-2
    host: 127.0.0.1
    port: 5024
    unit: 1
    inputs:
      E8.transmitting: 0
      E8.rail_broken: 1
      E8.receiver1.free: 2
      E8.receiver1.occupied: 3
      E8.receiver1.self_test_passed: 4
      E9.transmitting: 5
      E9.rail_broken: 6
      E9.receiver1.free: 7
      E9.receiver1.occupied: 8
      E9.receiver1.self_test_passed: 9
      1C.transmitting: 10
      1C.rail_broken: 11
      1C.receiver1.free: 12
      1C.receiver1.occupied: 13
      1C.receiver1.self_test_passed: 14
    registers:
      E8.supply_v: {address: 0, scale: 0.1}
      E8.supply_hz: {address: 1, scale: 0.1}
      E8.receiver1.level_v: {address: 2, scale: 0.001}
      E8.receiver1.frequency_hz: {address: 3, scale: 0.1}
      E8.receiver1.code: {address: 4, scale: 1}
      E8.receiver1.code_period_s: {address: 5, scale: 0.001}
      E9.supply_v: {address: 6, scale: 0.1}
      E9.supply_hz: {address: 7, scale: 0.1}
      E9.receiver1.level_v: {address: 8, scale: 0.001}
      E9.receiver1.frequency_hz: {address: 9, scale: 0.1}
      E9.receiver1.code: {address: 10, scale: 1}
      E9.receiver1.code_period_s: {address: 11, scale: 0.001}
      1C.supply_v: {address: 12, scale: 0.1}
      1C.supply_hz: {address: 13, scale: 0.1}
      1C.receiver1.level_v: {address: 14, scale: 0.001}
      1C.receiver1.frequency_hz: {address: 15, scale: 0.1}
      1C.receiver1.code: {address: 16, scale: 1}
      1C.receiver1.code_period_s: {address: 17, scale: 0.001}
  - id: lineside-1
    host: 127.0.0.1
    port: 5025
    unit: 1
    watchdog: {holding_register: 0}
    coils:
      B1.caution.lit: 0
      B1.clear.lit: 1
      B1.next_full_speed: 2
      B3.caution.lit: 3
      B3.clear.lit: 4
      B3.next_full_speed: 5
      X.caution.lit: 6
      X.clear.lit: 7
      X.speed_30: 8
      X.full_speed: 9
      X.next_full_speed: 10
      M1.shunt.lit: 11
      XII.caution.lit: 12
      XII.clear.lit: 13
      XII.shunt.lit: 14
      XII.full_speed: 15
      XII.next_full_speed: 16
      B5.caution.lit: 17
      B5.clear.lit: 18
      B5.next_full_speed: 19
      B7.caution.lit: 20
      B7.clear.lit: 21
      B7.next_full_speed: 22
      B9.caution.lit: 23
      B9.clear.lit: 24
      B9.next_full_speed: 25
      B10.caution.lit: 26
      B10.clear.lit: 27
      B10.next_full_speed: 28
      B12.caution.lit: 29
      B12.clear.lit: 30
      B12.next_full_speed: 31
      B2.caution.lit: 32
      B2.clear.lit: 33
      B2.next_full_speed: 34
      B4.caution.lit: 35
      B4.clear.lit: 36
      B4.next_full_speed: 37
      Y.caution.lit: 38
      Y.clear.lit: 39
      Y.speed_30: 40
      Y.full_speed: 41
      Y.next_full_speed: 42
      YII.caution.lit: 43
      YII.clear.lit: 44
      YII.shunt.lit: 45
      YII.full_speed: 46
      YII.next_full_speed: 47
      B6.caution.lit: 48
      B6.clear.lit: 49
      B6.next_full_speed: 50
      B8.caution.lit: 51
      B8.clear.lit: 52
      B8.next_full_speed: 53
    inputs:
      B1.stop.current: 0
      B1.stop.no_current: 1
      B1.caution.current: 2
      B1.clear.current: 3
      B3.stop.current: 4
      B3.stop.no_current: 5
      B3.caution.current: 6
      B3.clear.current: 7
      X.stop.current: 8
      X.stop.no_current: 9
      X.caution.current: 10
      X.clear.current: 11
      M1.stop.current: 12
      M1.stop.no_current: 13
      M1.shunt.current: 14
      XII.stop.current: 15
      XII.stop.no_current: 16
      XII.caution.current: 17
      XII.clear.current: 18
      XII.shunt.current: 19
      B5.stop.current: 20
      B5.stop.no_current: 21
      B5.caution.current: 22
      B5.clear.current: 23
      B7.stop.current: 24
      B7.stop.no_current: 25
      B7.caution.current: 26
      B7.clear.current: 27
      B9.stop.current: 28
      B9.stop.no_current: 29
      B9.caution.current: 30
      B9.clear.current: 31
      B10.stop.current: 32
      B10.stop.no_current: 33
      B10.caution.current: 34
      B10.clear.current: 35
      B12.stop.current: 36
      B12.stop.no_current: 37
      B12.caution.current: 38
      B12.clear.current: 39
      B2.stop.current: 40
      B2.stop.no_current: 41
      B2.caution.current: 42
      B2.clear.current: 43
      B4.stop.current: 44
      B4.stop.no_current: 45
      B4.caution.current: 46
      B4.clear.current: 47
      Y.stop.current: 48
      Y.stop.no_current: 49
      Y.caution.current: 50
      Y.clear.current: 51
      YII.stop.current: 52
      YII.stop.no_current: 53
      YII.caution.current: 54
      YII.clear.current: 55
      YII.shunt.current: 56
      B6.stop.current: 57
      B6.stop.no_current: 58
      B6.caution.current: 59
      B6.clear.current: 60
      B8.stop.current: 61
      B8.stop.no_current: 62
      B8.caution.current: 63
      B8.clear.current: 64
  - id: lineside-2
    host: 127.0.0.1
    port: 5026
    unit: 1
    watchdog: {holding_register: 0}
    coils:
      X1.caution.lit: 0
      X1.clear.lit: 1
      X1.shunt.lit: 2
      X1.speed_30: 3
      X1.full_speed: 4
      X1.next_full_speed: 5
      Y1.caution.lit: 6
      Y1.clear.lit: 7
      Y1.shunt.lit: 8
      Y1.speed_40: 9
      Y1.full_speed: 10
      Y1.next_full_speed: 11
      M3.shunt.lit: 12
      1.to_normal: 13
      1.to_reverse: 14
      3.to_normal: 15
      3.to_reverse: 16
      2.to_normal: 17
      2.to_reverse: 18
    inputs:
      X1.stop.current: 0
      X1.stop.no_current: 1
      X1.caution.current: 2
      X1.clear.current: 3
      X1.shunt.current: 4
      Y1.stop.current: 5
      Y1.stop.no_current: 6
      Y1.caution.current: 7
      Y1.clear.current: 8
      Y1.shunt.current: 9
      M3.stop.current: 10
      M3.stop.no_current: 11
      M3.shunt.current: 12
      1.normal: 13
      1.reverse: 14
      3.normal: 15
      3.reverse: 16
      2.normal: 17
      2.reverse: 18
      "II/1.block.request_up": 19
      "II/1.block.request_down": 20
      "II/2.block.request_up": 21
      "II/2.block.request_down": 22
