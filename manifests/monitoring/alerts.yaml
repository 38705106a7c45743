# Prometheus rules. docs/monitoring.md says what to do about each; ./prometheus-rule wraps them for Kubernetes.
groups:
  - name: aloha-availability
    rules:
      - alert: AlohaClusterDown
        expr: |
          count by (namespace, cluster) (up{job="aloha"})
            unless max by (namespace, cluster) (aloha_serving) == 1
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "No front end of {{ $labels.namespace }}/{{ $labels.cluster }} is serving."
      - alert: AlohaTooFewReplicas
        expr: sum by (namespace, cluster) (rate(aloha_transactions_total{outcome="too_few_replicas"}[2m])) > 0
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.namespace }}/{{ $labels.cluster }} refuses writes for want of in-sync replicas."
      - alert: AlohaOutcomesUnknown
        expr: sum by (namespace, cluster) (increase(aloha_transactions_total{kind="write", outcome="unknown"}[10m])) > 0
        labels: {severity: warning}
        annotations:
          summary: "Clients of {{ $labels.namespace }}/{{ $labels.cluster }} were told that a write may or may not have run."
      - alert: AlohaReplicaMissing
        expr: |
          max by (namespace, cluster, partition) (aloha_replicas_in_sync)
            < max by (namespace, cluster, partition) (aloha_replicas_wanted)
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Partition {{ $labels.partition }} of {{ $labels.namespace }}/{{ $labels.cluster }} has too few replicas in sync: {{ $value }}."
      - alert: AlohaLearnerFallingBehind
        expr: |
          max by (namespace, cluster, partition) (aloha_learner_lag_epochs) > 0
            >= max by (namespace, cluster, partition) (aloha_learner_lag_epochs offset 10m)
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "A learner of partition {{ $labels.partition }} of {{ $labels.namespace }}/{{ $labels.cluster }} is not catching up."
      - alert: AlohaNodeDown
        expr: |
          max by (namespace, cluster, pod) (up{job="aloha"})
            unless max by (namespace, cluster, pod) (aloha_ready) == 1
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.namespace }}/{{ $labels.pod }} is not ready, or cannot be scraped."
      - alert: AlohaClusterIncomplete
        expr: |
          max by (namespace, cluster) (aloha_cluster_complete) == 0
            unless max by (namespace, cluster) (aloha_slots_to_move) > 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.namespace }}/{{ $labels.cluster }} does not match its resource."
      - alert: AlohaReshardStuck
        expr: |
          max by (namespace, cluster) (aloha_slots_to_move) > 0
            >= max by (namespace, cluster) (aloha_slots_to_move offset 10m)
        for: 2h
        labels: {severity: warning}
        annotations:
          summary: "No slot of {{ $labels.namespace }}/{{ $labels.cluster }} has moved for two hours."
      - alert: AlohaMembershipUnstable
        expr: max by (namespace, cluster) (changes(aloha_membership_version[15m])) > 0
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: "The membership of {{ $labels.namespace }}/{{ $labels.cluster }} has kept changing for an hour."
      - alert: AlohaMembershipStoreUnreachable
        expr: max by (namespace, cluster) (aloha_membership_store_reachable) == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.namespace }}/{{ $labels.cluster }} cannot fail over: no epoch manager reaches the membership store."
      - alert: AlohaOperatorDown
        expr: absent(up{job="aloha-operator"} == 1) and on () count(up{job="aloha", namespace!="local"})
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: The ALOHA operator is not running, or cannot be scraped.

  - name: aloha-capacity
    rules:
      - alert: AlohaFull
        expr: max by (namespace, cluster, pod) (aloha_full) == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.namespace }}/{{ $labels.pod }} is short of memory or disk, so writes that grow the data are refused."
      - alert: AlohaMemoryNearlyFull
        expr: max by (namespace, cluster, pod) (aloha_data_bytes / aloha_data_limit_bytes) > 0.85
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.namespace }}/{{ $labels.pod }} uses {{ $value | humanizePercentage }} of its memory for data."
      - alert: AlohaDiskNearlyFull
        # The next checkpoint needs room for all the data, beside the last one.
        expr: min by (namespace, cluster, pod) ((aloha_disk_free_bytes - aloha_data_bytes) / aloha_disk_size_bytes) < 0.2
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "A checkpoint would leave {{ $value | humanizePercentage }} of the disk of {{ $labels.namespace }}/{{ $labels.pod }} free."
      - alert: AlohaFileDescriptorsLow
        expr: max by (namespace, cluster, pod) (process_files_open_files{job="aloha"} / process_files_max_files) > 0.8
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.namespace }}/{{ $labels.pod }} uses {{ $value | humanizePercentage }} of its file descriptors."

  - name: aloha-latency
    rules:
      - alert: AlohaSlowTransactions
        expr: histogram_quantile(0.99, sum by (namespace, cluster, le) (rate(aloha_transaction_seconds_bucket[5m]))) > 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "One transaction in 100 of {{ $labels.namespace }}/{{ $labels.cluster }} takes over a second."
      - alert: AlohaSlowDisk
        expr: |
          histogram_quantile(0.99,
            sum by (namespace, cluster, pod, le) (rate(aloha_stage_seconds_bucket{stage="sync"}[5m]))) > 0.25
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "One sync in 100 of {{ $labels.namespace }}/{{ $labels.pod }} takes over 250 ms, and every write waits for it."
      - alert: AlohaLongPauses
        expr: max by (namespace, cluster, pod) (max_over_time(jvm_gc_pause_seconds_max{job="aloha"}[5m])) > 0.5
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "The collector keeps pausing {{ $labels.namespace }}/{{ $labels.pod }} for over half a second."

  - name: aloha-durability
    rules:
      - alert: AlohaReplicasDiffer
        expr: max by (namespace, cluster) (aloha_diverged_replicas) > 0
        labels: {severity: critical}
        annotations:
          summary: "Replicas of {{ $labels.namespace }}/{{ $labels.cluster }} hold different data."
      - alert: AlohaReplicaRepaired
        # A majority can replace a replica between two scrapes, so this goes by the time of the finding.
        expr: |
          time() - (max by (namespace, cluster) (aloha_last_divergence_timestamp_seconds) > 0) < 3600
            unless max by (namespace, cluster) (aloha_diverged_replicas) > 0
        labels: {severity: warning}
        annotations:
          summary: "A replica of {{ $labels.namespace }}/{{ $labels.cluster }} held different data within the last hour, and was replaced."
      - alert: AlohaVolumeDamaged
        expr: max by (namespace, cluster, pod) (max_over_time(aloha_volume_damaged[30m])) == 1
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.namespace }}/{{ $labels.pod }} has found damaged data on its volume."
      - alert: AlohaCheckpointOverdue
        expr: max by (namespace, cluster, pod) (aloha_checkpoint_overdue_seconds) > 1800
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.namespace }}/{{ $labels.pod }} cannot finish a checkpoint, so its log keeps growing."
      - alert: AlohaBackupOld
        expr: time() - max by (namespace, cluster) (aloha_backup_last_success_timestamp_seconds) > 25 * 3600
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.namespace }}/{{ $labels.cluster }} has no complete backup from the last day."
      - alert: AlohaCertificateExpiring
        expr: min by (namespace, cluster) (aloha_certificate_expiry_timestamp_seconds) - time() < 14 * 86400
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "A certificate of {{ $labels.namespace }}/{{ $labels.cluster }} expires within two weeks."
