# For calling out maintenance staff. The dispatcher's alarms are on the desk, and do not depend on these.
groups:
  - name: pasaj
    rules:
      - alert: PasajSupervisionDown
        expr: up{job="pasaj"} == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "Supervision at {{ $labels.instance }} does not answer, or refuses the token"

      - alert: PasajNodeSilent
        expr: pasaj_node_heard == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.node }} is silent"

      # No `for`: a short warning stays active only until the dispatcher acknowledges it.
      - alert: PasajHighAlarm
        expr: max_over_time(pasaj_alarms_active{priority="high"}[5m]) > 0
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.subject }}: {{ $labels.kind }}"

      - alert: PasajShortWarning
        expr: pasaj_crossing_last_warning_seconds < 50
        labels: {severity: critical}
        annotations:
          summary: "The last train at {{ $labels.crossing }} may have had only {{ $value | humanize }} s of warning"

      - alert: PasajMediumAlarm
        expr: pasaj_alarms_active{priority="medium"} > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.subject }}: {{ $labels.kind }}"

      - alert: PasajWorkToPlan
        expr: pasaj_alarms_active{priority="low"} > 0
        for: 5m
        labels: {severity: info}
        annotations:
          summary: "{{ $labels.subject }}: {{ $labels.kind }}"

      - alert: PasajNobodyAcknowledges
        expr: pasaj_alarms_unacknowledged{priority="high"} > 0
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: "High alarms have waited 10 minutes to be acknowledged"

      - alert: PasajBatteryHalfEmpty
        expr: pasaj_crossing_battery_charge_ratio < 0.5
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The battery of {{ $labels.crossing }} is at {{ $value | humanizePercentage }}"

      - alert: PasajStoreFailing
        expr: pasaj_store_failing == 1
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "Events cannot be stored or diagnosed: check the database and the disks"

      - alert: PasajNotesLost
        expr: increase(pasaj_lost_notes_total[1h]) > 0
        labels: {severity: warning}
        annotations:
          summary: "The record has a gap: a node's spool was full or damaged"

      - alert: PasajDiagnosisBehind
        expr: time() - pasaj_diagnosed_timestamp_seconds > 120
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Diagnosis is behind, so a short warning would go unnoticed"

      - alert: PasajClockWrong
        expr: abs(pasaj_node_clock_offset_seconds) > 2
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "The clock of {{ $labels.node }} is {{ $value | humanize }} s off supervision's: check NTP"

      - alert: PasajFramesRejected
        expr: rate(pasaj_rejected_frames_total[5m]) > 0.1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.node }} keeps dropping frames: {{ $labels.cause }}"
