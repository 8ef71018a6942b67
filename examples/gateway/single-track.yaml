# The I/O map of examples/single-track.yaml, as 'pasaj gateway LINE --template' prints it.
# Addresses count from 0, as in a Modbus request.
format: 1
modules:
  - id: TN42
    host: 127.0.0.1
    port: 5020
    unit: 1
    watchdog: {holding_register: 0}
    coils:
      TN42.road1.red1.dark: 0
      TN42.road1.red2.dark: 1
      TN42.road1.white.lit: 2
      TN42.road2.red1.dark: 3
      TN42.road2.red2.dark: 4
      TN42.road2.white.lit: 5
      TN42.entry.tip.dark: 6
      TN42.entry.body1.dark: 7
      TN42.entry.body2.dark: 8
      TN42.I.up.dark: 9
      TN42.I.down.dark: 10
      TN42.bell.strike: 11
      TN42.entry.hold_up: 12
      TN42.panel.mains.lit: 13
      TN42.panel.rectifier.lit: 14
      TN42.panel.battery.lit: 15
    inputs:
      TN42.road1.red1.current: 0
      TN42.road1.red1.no_current: 1
      TN42.road1.red2.current: 2
      TN42.road1.red2.no_current: 3
      TN42.road1.white.current: 4
      TN42.road2.red1.current: 5
      TN42.road2.red1.no_current: 6
      TN42.road2.red2.current: 7
      TN42.road2.red2.no_current: 8
      TN42.road2.white.current: 9
      TN42.entry.tip.current: 10
      TN42.entry.body1.current: 11
      TN42.entry.body2.current: 12
      TN42.I.up.current: 13
      TN42.I.up.no_current: 14
      TN42.I.down.current: 15
      TN42.I.down.no_current: 16
      TN42.entry.up: 17
      TN42.entry.down: 18
      TN42.booms.seated: 19
      TN42.booms.trailed: 20
      TN42.mains: 21
      TN42.rectifier: 22
      TN42.panel.key_turned: 23
      TN42.panel.key_normal: 24
      TN42.panel.open: 25
      TN42.panel.not_open: 26
      TN42.panel.close: 27
      TN42.panel.lamp_test: 28
    registers:
      TN42.battery_v: {address: 0, scale: 0.01}
      TN42.charge_percent: {address: 1, scale: 1}
  - id: circuits-1
    host: 127.0.0.1
    port: 5021
    unit: 1
    inputs:
      S1.transmitting: 0
      S1.rail_broken: 1
      S1.receiver1.free: 2
      S1.receiver1.occupied: 3
      S1.receiver1.self_test_passed: 4
      S2.transmitting: 5
      S2.rail_broken: 6
      S2.receiver1.free: 7
      S2.receiver1.occupied: 8
      S2.receiver1.self_test_passed: 9
      S3.transmitting: 10
      S3.rail_broken: 11
      S3.receiver1.free: 12
      S3.receiver1.occupied: 13
      S3.receiver1.self_test_passed: 14
      S4.transmitting: 15
      S4.rail_broken: 16
      S4.receiver1.free: 17
      S4.receiver1.occupied: 18
      S4.receiver1.self_test_passed: 19
      S5.transmitting: 20
      S5.rail_broken: 21
      S5.receiver1.free: 22
      S5.receiver1.occupied: 23
      S5.receiver1.self_test_passed: 24
      S6.transmitting: 25
      S6.rail_broken: 26
      S6.receiver1.free: 27
      S6.receiver1.occupied: 28
      S6.receiver1.self_test_passed: 29
      S7.transmitting: 30
      S7.rail_broken: 31
      S7.receiver1.free: 32
      S7.receiver1.occupied: 33
      S7.receiver1.self_test_passed: 34
    registers:
      S1.supply_v: {address: 0, scale: 0.1}
      S1.supply_hz: {address: 1, scale: 0.1}
      S1.receiver1.level_v: {address: 2, scale: 0.001}
      S1.receiver1.frequency_hz: {address: 3, scale: 0.1}
      S1.receiver1.code: {address: 4, scale: 1}
      S1.receiver1.code_period_s: {address: 5, scale: 0.001}
      S2.supply_v: {address: 6, scale: 0.1}
      S2.supply_hz: {address: 7, scale: 0.1}
      S2.receiver1.level_v: {address: 8, scale: 0.001}
      S2.receiver1.frequency_hz: {address: 9, scale: 0.1}
      S2.receiver1.code: {address: 10, scale: 1}
      S2.receiver1.code_period_s: {address: 11, scale: 0.001}
      S3.supply_v: {address: 12, scale: 0.1}
      S3.supply_hz: {address: 13, scale: 0.1}
      S3.receiver1.level_v: {address: 14, scale: 0.001}
      S3.receiver1.frequency_hz: {address: 15, scale: 0.1}
      S3.receiver1.code: {address: 16, scale: 1}
      S3.receiver1.code_period_s: {address: 17, scale: 0.001}
      S4.supply_v: {address: 18, scale: 0.1}
      S4.supply_hz: {address: 19, scale: 0.1}
      S4.receiver1.level_v: {address: 20, scale: 0.001}
      S4.receiver1.frequency_hz: {address: 21, scale: 0.1}
      S4.receiver1.code: {address: 22, scale: 1}
      S4.receiver1.code_period_s: {address: 23, scale: 0.001}
      S5.supply_v: {address: 24, scale: 0.1}
      S5.supply_hz: {address: 25, scale: 0.1}
      S5.receiver1.level_v: {address: 26, scale: 0.001}
      S5.receiver1.frequency_hz: {address: 27, scale: 0.1}
      S5.receiver1.code: {address: 28, scale: 1}
      S5.receiver1.code_period_s: {address: 29, scale: 0.001}
      S6.supply_v: {address: 30, scale: 0.1}
      S6.supply_hz: {address: 31, scale: 0.1}
      S6.receiver1.level_v: {address: 32, scale: 0.001}
      S6.receiver1.frequency_hz: {address: 33, scale: 0.1}
      S6.receiver1.code: {address: 34, scale: 1}
      S6.receiver1.code_period_s: {address: 35, scale: 0.001}
      S7.supply_v: {address: 36, scale: 0.1}
      S7.supply_hz: {address: 37, scale: 0.1}
      S7.receiver1.level_v: {address: 38, scale: 0.001}
      S7.receiver1.frequency_hz: {address: 39, scale: 0.1}
      S7.receiver1.code: {address: 40, scale: 1}
      S7.receiver1.code_period_s: {address: 41, scale: 0.001}
  - id: lineside-1
    host: 127.0.0.1
    port: 5022
    unit: 1
    watchdog: {holding_register: 0}
    coils:
      TN42.I.up.inductor.inert: 0
      TN42.I.down.inductor.inert: 1
    inputs:
      TN42.I.up.inductor.live: 0
      TN42.I.up.inductor.not_live: 1
      TN42.I.down.inductor.live: 2
      TN42.I.down.inductor.not_live: 3
