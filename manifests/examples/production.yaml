# For three zones. Every acknowledged write is on at least two disks, also during a restart.
apiVersion: aloha.io/v1alpha1
kind: AlohaCluster
metadata:
  name: ledger
spec:
  backends:
    partitions: 4
    replicas: 3
    minInSync: 2
    storage:
      size: 50Gi
    resources:
      requests: {cpu: 2}
      limits: {memory: 16Gi}
  frontends:
    replicas: 3
    resources:
      requests: {cpu: 2}
      limits: {memory: 2Gi}
  epochManagers:
    replicas: 3
    resources:
      requests: {cpu: 500m}
      limits: {memory: 512Mi}
  security:
    clientTls: true
  monitoring:
    namespaces: [monitoring]
    podMonitor: true
    logFormat: Json
  checkpoint:
    logSize: 1Gi
  pods:
    # Spreading is only a preference by default. This forbids two replicas of a set on one node.
    affinity:
      podAntiAffinity:
        requiredDuringSchedulingIgnoredDuringExecution:
          - topologyKey: kubernetes.io/hostname
            labelSelector:
              matchLabels: {aloha.io/cluster: ledger}
            matchLabelKeys: [aloha.io/component, aloha.io/partition]
