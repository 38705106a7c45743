# For: promtool test rules alerts-test.yaml. In each case only the cluster "bank" is in trouble, never "calm".
rule_files: [alerts.yaml]
evaluation_interval: 1m
tests:
  - name: one serving front end is enough
    interval: 1m
    input_series:
      - {series: 'up{namespace="shop", cluster="bank", job="aloha"}', values: 1x10}
      - {series: 'aloha_serving{namespace="shop", cluster="bank", pod="a"}', values: 0x10}
      - {series: 'aloha_serving{namespace="shop", cluster="bank", pod="b"}', values: 1x4 0x5}
      - {series: 'up{namespace="shop", cluster="calm", job="aloha"}', values: 1x10}
      - {series: 'aloha_serving{namespace="shop", cluster="calm"}', values: 1x10}
    alert_rule_test:
      - {alertname: AlohaClusterDown, eval_time: 6m}
      - alertname: AlohaClusterDown
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: critical, namespace: shop, cluster: bank}
            exp_annotations: {summary: "No front end of shop/bank is serving."}

  - name: a cluster without any front end is down too
    interval: 1m
    input_series:
      - {series: 'up{namespace="shop", cluster="bank", job="aloha"}', values: 0x10}
    alert_rule_test:
      - {alertname: AlohaClusterDown, eval_time: 1m}
      - alertname: AlohaClusterDown
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: critical, namespace: shop, cluster: bank}
            exp_annotations: {summary: "No front end of shop/bank is serving."}

  - name: refusals that go on
    interval: 1m
    input_series:
      - {series: 'aloha_transactions_total{namespace="shop", cluster="bank", outcome="too_few_replicas"}', values: 0+5x10}
      - {series: 'aloha_transactions_total{namespace="shop", cluster="calm", outcome="too_few_replicas"}', values: 0 5x9}
      - {series: 'aloha_transactions_total{namespace="shop", cluster="calm", outcome="ok"}', values: 0+5x10}
    alert_rule_test:
      - {alertname: AlohaTooFewReplicas, eval_time: 3m}
      - alertname: AlohaTooFewReplicas
        eval_time: 4m
        exp_alerts:
          - exp_labels: {severity: critical, namespace: shop, cluster: bank}
            exp_annotations: {summary: "shop/bank refuses writes for want of in-sync replicas."}

  - name: one unknown write
    interval: 1m
    input_series:
      - {series: 'aloha_transactions_total{namespace="shop", cluster="bank", kind="write", outcome="unknown"}', values: 0 0 1x20}
      - {series: 'aloha_transactions_total{namespace="shop", cluster="calm", kind="read", outcome="unknown"}', values: 0+1x20}
    alert_rule_test:
      - {alertname: AlohaOutcomesUnknown, eval_time: 1m}
      - {alertname: AlohaOutcomesUnknown, eval_time: 15m}
      - alertname: AlohaOutcomesUnknown
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: shop, cluster: bank}
            exp_annotations: {summary: "Clients of shop/bank were told that a write may or may not have run."}

  - name: the view of a cut-off epoch manager does not count
    interval: 1m
    input_series:
      - {series: 'aloha_replicas_wanted{namespace="shop", cluster="bank", partition="1"}', values: 2x15}
      - {series: 'aloha_replicas_in_sync{namespace="shop", cluster="bank", partition="1"}', values: 1x15}
      - {series: 'aloha_replicas_wanted{namespace="shop", cluster="calm", partition="1"}', values: 2x15}
      - {series: 'aloha_replicas_in_sync{namespace="shop", cluster="calm", partition="1", pod="a"}', values: 2x15}
      - {series: 'aloha_replicas_in_sync{namespace="shop", cluster="calm", partition="1", pod="b"}', values: 0x15}
    alert_rule_test:
      - {alertname: AlohaReplicaMissing, eval_time: 9m}
      - alertname: AlohaReplicaMissing
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: shop, cluster: bank, partition: "1"}
            exp_annotations: {summary: "Partition 1 of shop/bank has too few replicas in sync: 1."}

  - name: a lag that shrinks, or none, is fine
    interval: 1m
    input_series:
      - {series: 'aloha_learner_lag_epochs{namespace="shop", cluster="bank", partition="0"}', values: 9+5x50}
      - {series: 'aloha_learner_lag_epochs{namespace="shop", cluster="calm", partition="0"}', values: 900-5x50}
      - {series: 'aloha_learner_lag_epochs{namespace="shop", cluster="calm", partition="1"}', values: 0x50}
    alert_rule_test:
      - {alertname: AlohaLearnerFallingBehind, eval_time: 39m}
      - alertname: AlohaLearnerFallingBehind
        eval_time: 40m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: shop, cluster: bank, partition: "0"}
            exp_annotations: {summary: "A learner of partition 0 of shop/bank is not catching up."}

  - name: a node that answers but is not ready
    interval: 1m
    input_series:
      - {series: 'up{namespace="shop", cluster="bank", pod="bank-0", job="aloha"}', values: 1x20}
      - {series: 'aloha_ready{namespace="shop", cluster="bank", pod="bank-0"}', values: 0x20}
      - {series: 'up{namespace="shop", cluster="calm", pod="calm-0", job="aloha"}', values: 1x20}
      - {series: 'aloha_ready{namespace="shop", cluster="calm", pod="calm-0"}', values: 1x20}
    alert_rule_test:
      - {alertname: AlohaNodeDown, eval_time: 14m}
      - alertname: AlohaNodeDown
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: shop, cluster: bank, pod: bank-0}
            exp_annotations: {summary: "shop/bank-0 is not ready, or cannot be scraped."}

  - name: a node that does not answer
    interval: 1m
    input_series:
      - {series: 'up{namespace="shop", cluster="bank", pod="bank-0", job="aloha"}', values: 0x20}
      - {series: 'up{namespace="shop", cluster="calm", pod="calm-0", job="other"}', values: 0x20}
    alert_rule_test:
      - {alertname: AlohaNodeDown, eval_time: 14m}
      - alertname: AlohaNodeDown
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: shop, cluster: bank, pod: bank-0}
            exp_annotations: {summary: "shop/bank-0 is not ready, or cannot be scraped."}

  - name: a reshard may take its time
    interval: 1m
    input_series:
      - {series: 'aloha_cluster_complete{namespace="shop", cluster="bank"}', values: 0x40}
      - {series: 'aloha_slots_to_move{namespace="shop", cluster="bank"}', values: 0x40}
      - {series: 'aloha_cluster_complete{namespace="shop", cluster="calm"}', values: 0x40}
      - {series: 'aloha_slots_to_move{namespace="shop", cluster="calm"}', values: 99x40}
    alert_rule_test:
      - {alertname: AlohaClusterIncomplete, eval_time: 29m}
      - alertname: AlohaClusterIncomplete
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: shop, cluster: bank}
            exp_annotations: {summary: "shop/bank does not match its resource."}

  - name: but not for ever
    interval: 1m
    input_series:
      - {series: 'aloha_slots_to_move{namespace="shop", cluster="bank"}', values: 99x140}
      - {series: 'aloha_slots_to_move{namespace="shop", cluster="calm"}', values: 99x70 50x70}
    alert_rule_test:
      - {alertname: AlohaReshardStuck, eval_time: 129m}
      - alertname: AlohaReshardStuck
        eval_time: 130m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: shop, cluster: bank}
            exp_annotations: {summary: "No slot of shop/bank has moved for two hours."}

  - name: a burst of changes is no news
    interval: 5m
    input_series:
      - {series: 'aloha_membership_version{namespace="shop", cluster="bank"}', values: 1+1x20}
      - {series: 'aloha_membership_version{namespace="shop", cluster="calm"}', values: 1+9x4 40x15}
    alert_rule_test:
      - {alertname: AlohaMembershipUnstable, eval_time: 60m}
      - alertname: AlohaMembershipUnstable
        eval_time: 65m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: shop, cluster: bank}
            exp_annotations: {summary: "The membership of shop/bank has kept changing for an hour."}

  - name: one epoch manager that reaches the store is enough
    interval: 1m
    input_series:
      - {series: 'aloha_membership_store_reachable{namespace="shop", cluster="bank"}', values: 0x9}
      - {series: 'aloha_membership_store_reachable{namespace="shop", cluster="calm", pod="a"}', values: 0x9}
      - {series: 'aloha_membership_store_reachable{namespace="shop", cluster="calm", pod="b"}', values: 1x9}
    alert_rule_test:
      - {alertname: AlohaMembershipStoreUnreachable, eval_time: 4m}
      - alertname: AlohaMembershipStoreUnreachable
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: shop, cluster: bank}
            exp_annotations: {summary: "shop/bank cannot fail over: no epoch manager reaches the membership store."}

  - name: an operator that has gone
    interval: 1m
    input_series:
      - {series: 'up{namespace="shop", cluster="bank", job="aloha"}', values: 1x30}
      - {series: 'up{job="aloha-operator"}', values: 1x4 stale}
    alert_rule_test:
      - {alertname: AlohaOperatorDown, eval_time: 19m}
      - alertname: AlohaOperatorDown
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "The ALOHA operator is not running, or cannot be scraped."}

  - name: aloha local needs no operator
    interval: 1m
    input_series:
      - {series: 'up{namespace="local", cluster="calm", job="aloha"}', values: 1x20}
    alert_rule_test:
      - {alertname: AlohaOperatorDown, eval_time: 20m}

  - name: a full back end
    interval: 1m
    input_series:
      - {series: 'aloha_full{namespace="shop", cluster="bank", pod="bank-0"}', values: 0 1x5}
      - {series: 'aloha_full{namespace="shop", cluster="calm"}', values: 0x6}
    alert_rule_test:
      - {alertname: AlohaFull, eval_time: 1m}
      - alertname: AlohaFull
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: critical, namespace: shop, cluster: bank, pod: bank-0}
            exp_annotations: {summary: "shop/bank-0 is short of memory or disk, so writes that grow the data are refused."}

  - name: memory
    interval: 1m
    input_series:
      - {series: 'aloha_data_bytes{namespace="shop", cluster="bank", pod="bank-0"}', values: 90x15}
      - {series: 'aloha_data_limit_bytes{namespace="shop", cluster="bank", pod="bank-0"}', values: 100x15}
      - {series: 'aloha_data_bytes{namespace="shop", cluster="calm"}', values: 80x15}
      - {series: 'aloha_data_limit_bytes{namespace="shop", cluster="calm"}', values: 100x15}
    alert_rule_test:
      - {alertname: AlohaMemoryNearlyFull, eval_time: 9m}
      - alertname: AlohaMemoryNearlyFull
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: shop, cluster: bank, pod: bank-0}
            exp_annotations: {summary: "shop/bank-0 uses 90% of its memory for data."}

  - name: the next checkpoint counts against the disk
    interval: 1m
    input_series:
      - {series: 'aloha_disk_free_bytes{namespace="shop", cluster="bank", pod="bank-0"}', values: 40x15}
      - {series: 'aloha_data_bytes{namespace="shop", cluster="bank", pod="bank-0"}', values: 30x15}
      - {series: 'aloha_disk_size_bytes{namespace="shop", cluster="bank", pod="bank-0"}', values: 100x15}
      - {series: 'aloha_disk_free_bytes{namespace="shop", cluster="calm"}', values: 40x15}
      - {series: 'aloha_data_bytes{namespace="shop", cluster="calm"}', values: 5x15}
      - {series: 'aloha_disk_size_bytes{namespace="shop", cluster="calm"}', values: 100x15}
    alert_rule_test:
      - {alertname: AlohaDiskNearlyFull, eval_time: 9m}
      - alertname: AlohaDiskNearlyFull
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: shop, cluster: bank, pod: bank-0}
            exp_annotations: {summary: "A checkpoint would leave 10% of the disk of shop/bank-0 free."}

  - name: the files of other programs do not count
    interval: 1m
    input_series:
      - {series: 'process_files_open_files{namespace="shop", cluster="bank", pod="bank-0", job="aloha"}', values: 90x15}
      - {series: 'process_files_max_files{namespace="shop", cluster="bank", pod="bank-0", job="aloha"}', values: 100x15}
      - {series: 'process_files_open_files{namespace="shop", cluster="calm", job="other"}', values: 90x15}
      - {series: 'process_files_max_files{namespace="shop", cluster="calm", job="other"}', values: 100x15}
    alert_rule_test:
      - {alertname: AlohaFileDescriptorsLow, eval_time: 9m}
      - alertname: AlohaFileDescriptorsLow
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: shop, cluster: bank, pod: bank-0}
            exp_annotations: {summary: "shop/bank-0 uses 90% of its file descriptors."}

  - name: five slow transactions in 100, against one in 1,000
    interval: 1m
    input_series:
      - {series: 'aloha_transaction_seconds_bucket{namespace="shop", cluster="bank", le="1.0"}', values: 0+95x15}
      - {series: 'aloha_transaction_seconds_bucket{namespace="shop", cluster="bank", le="5.0"}', values: 0+100x15}
      - {series: 'aloha_transaction_seconds_bucket{namespace="shop", cluster="bank", le="+Inf"}', values: 0+100x15}
      - {series: 'aloha_transaction_seconds_bucket{namespace="shop", cluster="calm", le="1.0"}', values: 0+999x15}
      - {series: 'aloha_transaction_seconds_bucket{namespace="shop", cluster="calm", le="5.0"}', values: 0+1000x15}
      - {series: 'aloha_transaction_seconds_bucket{namespace="shop", cluster="calm", le="+Inf"}', values: 0+1000x15}
    alert_rule_test:
      - {alertname: AlohaSlowTransactions, eval_time: 10m}
      - alertname: AlohaSlowTransactions
        eval_time: 11m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: shop, cluster: bank}
            exp_annotations: {summary: "One transaction in 100 of shop/bank takes over a second."}

  - name: the same of syncs
    interval: 1m
    input_series:
      - {series: 'aloha_stage_seconds_bucket{namespace="shop", cluster="bank", le="0.25", stage="sync", pod="bank-0"}', values: 0+95x15}
      - {series: 'aloha_stage_seconds_bucket{namespace="shop", cluster="bank", le="5.0", stage="sync", pod="bank-0"}', values: 0+100x15}
      - {series: 'aloha_stage_seconds_bucket{namespace="shop", cluster="bank", le="+Inf", stage="sync", pod="bank-0"}', values: 0+100x15}
      - {series: 'aloha_stage_seconds_bucket{namespace="shop", cluster="calm", le="0.25", stage="sync", pod="bank-0"}', values: 0+999x15}
      - {series: 'aloha_stage_seconds_bucket{namespace="shop", cluster="calm", le="5.0", stage="sync", pod="bank-0"}', values: 0+1000x15}
      - {series: 'aloha_stage_seconds_bucket{namespace="shop", cluster="calm", le="+Inf", stage="sync", pod="bank-0"}', values: 0+1000x15}
    alert_rule_test:
      - {alertname: AlohaSlowDisk, eval_time: 10m}
      - alertname: AlohaSlowDisk
        eval_time: 11m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: shop, cluster: bank, pod: bank-0}
            exp_annotations: {summary: "One sync in 100 of shop/bank-0 takes over 250 ms, and every write waits for it."}

  - name: one long pause is no news
    interval: 1m
    input_series:
      - {series: 'jvm_gc_pause_seconds_max{namespace="shop", cluster="bank", pod="bank-0", job="aloha"}', values: 0.8x20}
      - {series: 'jvm_gc_pause_seconds_max{namespace="shop", cluster="calm", job="aloha"}', values: 0.8 0.8 0.01x18}
    alert_rule_test:
      - {alertname: AlohaLongPauses, eval_time: 14m}
      - alertname: AlohaLongPauses
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: shop, cluster: bank, pod: bank-0}
            exp_annotations: {summary: "The collector keeps pausing shop/bank-0 for over half a second."}

  - name: damage is remembered after its repair
    interval: 1m
    input_series:
      - {series: 'aloha_volume_damaged{namespace="shop", cluster="bank", pod="bank-0"}', values: 0 1 0x40}
      - {series: 'aloha_volume_damaged{namespace="shop", cluster="calm"}', values: 0x42}
    alert_rule_test:
      - {alertname: AlohaVolumeDamaged, eval_time: 0m}
      - {alertname: AlohaVolumeDamaged, eval_time: 35m}
      - alertname: AlohaVolumeDamaged
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: shop, cluster: bank, pod: bank-0}
            exp_annotations: {summary: "shop/bank-0 has found damaged data on its volume."}

  - name: a checkpoint that never ends
    interval: 1m
    input_series:
      - {series: 'aloha_checkpoint_overdue_seconds{namespace="shop", cluster="bank", pod="bank-0"}', values: 0+60x40}
      - {series: 'aloha_checkpoint_overdue_seconds{namespace="shop", cluster="calm"}', values: 0+60x20 0+60x20}
    alert_rule_test:
      - {alertname: AlohaCheckpointOverdue, eval_time: 30m}
      - alertname: AlohaCheckpointOverdue
        eval_time: 31m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: shop, cluster: bank, pod: bank-0}
            exp_annotations: {summary: "shop/bank-0 cannot finish a checkpoint, so its log keeps growing."}

  - name: a daily backup, against none
    interval: 5m
    input_series:
      - {series: 'aloha_backup_last_success_timestamp_seconds{namespace="shop", cluster="bank"}', values: 0x330}
      - {series: 'aloha_backup_last_success_timestamp_seconds{namespace="shop", cluster="calm"}', values: 0x288 86400x42}
    alert_rule_test:
      - {alertname: AlohaBackupOld, eval_time: 26h}
      - alertname: AlohaBackupOld
        eval_time: 26h5m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: shop, cluster: bank}
            exp_annotations: {summary: "shop/bank has no complete backup from the last day."}

  - name: the first certificate to expire counts
    interval: 1m
    input_series:
      - {series: 'aloha_certificate_expiry_timestamp_seconds{namespace="shop", cluster="bank", certificate="peer"}', values: 864000x20}
      - {series: 'aloha_certificate_expiry_timestamp_seconds{namespace="shop", cluster="bank", certificate="peer-ca"}', values: 86400000x20}
      - {series: 'aloha_certificate_expiry_timestamp_seconds{namespace="shop", cluster="calm"}', values: 3888000x20}
    alert_rule_test:
      - {alertname: AlohaCertificateExpiring, eval_time: 14m}
      - alertname: AlohaCertificateExpiring
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: shop, cluster: bank}
            exp_annotations: {summary: "A certificate of shop/bank expires within two weeks."}

  - name: a dispute that one epoch manager has not heard of, and its end
    interval: 1m
    input_series:
      - {series: 'aloha_diverged_replicas{namespace="shop", cluster="bank", pod="a"}', values: 0x1 1x7 0x5}
      - {series: 'aloha_diverged_replicas{namespace="shop", cluster="bank", pod="b"}', values: 0x15}
      - {series: 'aloha_last_divergence_timestamp_seconds{namespace="shop", cluster="bank"}', values: 0x1 100x13}
      - {series: 'aloha_diverged_replicas{namespace="shop", cluster="calm"}', values: 0x15}
    alert_rule_test:
      - {alertname: AlohaReplicasDiffer, eval_time: 1m}
      - {alertname: AlohaReplicaRepaired, eval_time: 2m}
      - {alertname: AlohaReplicasDiffer, eval_time: 10m}
      - alertname: AlohaReplicasDiffer
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: critical, namespace: shop, cluster: bank}
            exp_annotations: {summary: "Replicas of shop/bank hold different data."}

  - name: a repair between two scrapes
    interval: 1m
    input_series:
      - {series: 'aloha_diverged_replicas{namespace="shop", cluster="bank"}', values: 0x70}
      - {series: 'aloha_last_divergence_timestamp_seconds{namespace="shop", cluster="bank"}', values: 0x1 100x68}
      - {series: 'aloha_last_divergence_timestamp_seconds{namespace="shop", cluster="calm"}', values: 0x70}
    alert_rule_test:
      - {alertname: AlohaReplicaRepaired, eval_time: 1m}
      - {alertname: AlohaReplicaRepaired, eval_time: 62m}
      - alertname: AlohaReplicaRepaired
        eval_time: 61m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: shop, cluster: bank}
            exp_annotations: {summary: "A replica of shop/bank held different data within the last hour, and was replaced."}
