# Generated from io.aloha.crds.AlohaCluster by CrdTest. Do not edit.
apiVersion: "apiextensions.k8s.io/v1"
kind: "CustomResourceDefinition"
metadata:
  name: "alohaclusters.aloha.io"
spec:
  group: "aloha.io"
  names:
    kind: "AlohaCluster"
    plural: "alohaclusters"
    shortNames:
    - "aloha"
    singular: "alohacluster"
  scope: "Namespaced"
  versions:
  - name: "v1alpha1"
    schema:
      openAPIV3Schema:
        properties:
          spec:
            properties:
              backends:
                description: "The nodes that hold the data."
                properties:
                  minInSync:
                    description: "Writes to a partition with fewer in-sync replicas are refused. At most replicas."
                    maximum: 7.0
                    minimum: 1.0
                    type: "integer"
                    default: 1
                  partitions:
                    description: "How many shards the keys are spread over. A change moves slots between them while the cluster serves."
                    maximum: 256.0
                    minimum: 1.0
                    type: "integer"
                    default: 2
                  rebuildAfter:
                    description: "How long a pod's node or volume may be out of reach before the pod is made anew elsewhere, at least 10s. A replica is given up only while another is in sync."
                    maxLength: 16
                    pattern: "^[0-9]{1,6}(ms|s|m|h)$"
                    type: "string"
                    x-kubernetes-validations:
                    - message: "must be at least 10s"
                      rule: "duration(self) >= duration('10s')"
                    default: "10m"
                  replicas:
                    description: "How many copies of each partition there are, the primary included."
                    maximum: 7.0
                    minimum: 1.0
                    type: "integer"
                    default: 2
                  resources:
                    description: "Each replica's CPU and memory. A partition's data must fit in its memory."
                    properties:
                      limits:
                        description: "What the pod may use at most."
                        properties:
                          cpu:
                            anyOf:
                            - type: "integer"
                            - type: "string"
                            description: "Cores, such as 2 or 500m. By default there is no limit, as a throttled node delays every epoch."
                            x-kubernetes-int-or-string: true
                            x-kubernetes-validations:
                            - message: "must be a number of cores, such as 2 or 500m"
                              rule: "type(self) == string || (self >= 0 && self <= 999999)"
                            pattern: "^([0-9]{1,6}m|[0-9]{1,6}([.][0-9]{1,3})?)$"
                          memory:
                            description: "Memory, at least 256Mi. The heap size and the collector are chosen from it."
                            maxLength: 16
                            pattern: "^[0-9]{1,6}([.][0-9]{1,3})?(Ki|Mi|Gi|Ti|k|M|G|T)$"
                            type: "string"
                            x-kubernetes-validations:
                            - message: "must be at least 256Mi"
                              rule: "quantity(self).compareTo(quantity('256Mi')) >= 0"
                            default: "1Gi"
                        type: "object"
                        default:
                          memory: "1Gi"
                      requests:
                        description: "What the scheduler reserves."
                        properties:
                          cpu:
                            anyOf:
                            - type: "integer"
                            - type: "string"
                            description: "Cores, such as 2 or 500m."
                            x-kubernetes-int-or-string: true
                            x-kubernetes-validations:
                            - message: "must be a number of cores, such as 2 or 500m"
                              rule: "type(self) == string || (self >= 0 && self <= 999999)"
                            pattern: "^([0-9]{1,6}m|[0-9]{1,6}([.][0-9]{1,3})?)$"
                            default: "100m"
                          memory:
                            description: "Memory, such as 4Gi. By default, the limit."
                            maxLength: 16
                            pattern: "^[0-9]{1,6}([.][0-9]{1,3})?(Ki|Mi|Gi|Ti|k|M|G|T)$"
                            type: "string"
                        type: "object"
                        default:
                          cpu: "100m"
                    type: "object"
                    x-kubernetes-validations:
                    - message: "requests.memory must be at most limits.memory; raise that too"
                      rule: "!has(self.requests.memory) || quantity(self.requests.memory).compareTo(quantity(self.limits.memory)) <= 0"
                    default:
                      requests:
                        cpu: "100m"
                      limits:
                        memory: "1Gi"
                  storage:
                    description: "Each replica's volume, which holds its log and checkpoints."
                    properties:
                      deleteWithCluster:
                        description: "Whether deleting the cluster deletes its volumes, and so all its data. If they are kept, a new cluster of the same name finds them."
                        type: "boolean"
                        default: false
                      size:
                        description: "The size of each volume, at least 256Mi. Raising it grows the volumes; it cannot be lowered."
                        maxLength: 16
                        pattern: "^[0-9]{1,6}([.][0-9]{1,3})?(Ki|Mi|Gi|Ti|k|M|G|T)$"
                        type: "string"
                        x-kubernetes-validations:
                        - message: "must be at least 256Mi"
                          rule: "quantity(self).compareTo(quantity('256Mi')) >= 0"
                        - message: "cannot be lowered, as volumes only grow"
                          rule: "quantity(self).compareTo(quantity(oldSelf)) >= 0"
                        default: "1Gi"
                      storageClassName:
                        description: "The volumes' StorageClass; by default, Kubernetes' default class. Cannot be changed."
                        maxLength: 253
                        pattern: "^([a-z0-9]([-.a-z0-9]*[a-z0-9])?)?$"
                        type: "string"
                    type: "object"
                    x-kubernetes-validations:
                    - message: "storageClassName cannot be changed, as the volumes already exist"
                      rule: "has(self.storageClassName) == has(oldSelf.storageClassName) && (!has(self.storageClassName) || self.storageClassName == oldSelf.storageClassName)"
                    default:
                      size: "1Gi"
                      deleteWithCluster: false
                type: "object"
                x-kubernetes-validations:
                - message: "minInSync must be at most replicas"
                  rule: "self.minInSync <= self.replicas"
                default:
                  partitions: 2
                  replicas: 2
                  minInSync: 1
                  rebuildAfter: "10m"
                  storage:
                    size: "1Gi"
                    deleteWithCluster: false
                  resources:
                    requests:
                      cpu: "100m"
                    limits:
                      memory: "1Gi"
              backup:
                description: "Scheduled and continuous backups."
                properties:
                  continuous:
                    description: "Whether every committed epoch is archived too, so that a restore can name a time."
                    type: "boolean"
                  retention:
                    description: "How many complete backups to keep, of those that the schedule and the archive take. The archive reaches back to the oldest backup that stays."
                    maximum: 1000.0
                    minimum: 1.0
                    type: "integer"
                    default: 7
                  schedule:
                    description: "When to take a backup: five cron fields in UTC, such as 0 3 * * *."
                    maxLength: 253
                    pattern: "^[-*,/0-9A-Za-z]+( [-*,/0-9A-Za-z]+){4}$"
                    type: "string"
                  to:
                    description: "Where scheduled backups and the archive go, and an AlohaBackup that names no place."
                    properties:
                      s3:
                        description: "A bucket of S3, or of a server that speaks its protocol."
                        properties:
                          bucket:
                            description: "The bucket, which must exist."
                            maxLength: 253
                            pattern: "^[a-z0-9][-.a-z0-9]{1,61}[a-z0-9]$"
                            type: "string"
                          credentialsSecret:
                            description: "A Secret with the keys AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY and, if needed, AWS_SESSION_TOKEN. Without it the pod's own identity is used."
                            maxLength: 253
                            pattern: "^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$"
                            type: "string"
                          endpoint:
                            description: "The server's URL, unless it is Amazon's."
                            maxLength: 253
                            pattern: "^https?://[!-?A-~]+$"
                            type: "string"
                          prefix:
                            description: "A folder in it, such as prod/bank. Give each cluster its own."
                            maxLength: 253
                            pattern: "^[A-Za-z0-9_][-.=A-Za-z0-9_]*(/[A-Za-z0-9_][-.=A-Za-z0-9_]*)*/?$"
                            type: "string"
                          region:
                            description: "By default the pod's AWS_REGION, else us-east-1."
                            maxLength: 253
                            pattern: "^[-A-Za-z0-9_]+$"
                            type: "string"
                          serviceAccountName:
                            description: "The ServiceAccount whose identity the pod has."
                            maxLength: 253
                            pattern: "^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$"
                            type: "string"
                        required:
                        - "bucket"
                        type: "object"
                      volume:
                        description: "A PersistentVolumeClaim in the same namespace."
                        properties:
                          claimName:
                            description: "The claim, which must exist."
                            maxLength: 253
                            pattern: "^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$"
                            type: "string"
                          path:
                            description: "A folder on it, such as prod/bank. Give each cluster its own."
                            maxLength: 253
                            pattern: "^[A-Za-z0-9_][-.=A-Za-z0-9_]*(/[A-Za-z0-9_][-.=A-Za-z0-9_]*)*/?$"
                            type: "string"
                        required:
                        - "claimName"
                        type: "object"
                    type: "object"
                    x-kubernetes-validations:
                    - message: "must have either s3 or volume"
                      rule: "has(self.s3) != has(self.volume)"
                required:
                - "to"
                type: "object"
              checkpoint:
                description: "When a back end writes a checkpoint and drops the log behind it. Applies without a restart."
                properties:
                  interval:
                    description: "A back end that has new log checkpoints at least this often. At least 1s."
                    maxLength: 16
                    pattern: "^[0-9]{1,6}(ms|s|m|h)$"
                    type: "string"
                    x-kubernetes-validations:
                    - message: "must be at least 1s"
                      rule: "duration(self) >= duration('1s')"
                    default: "5m"
                  logSize:
                    description: "It also checkpoints when its log outgrows both this and its last checkpoint. At least 1Mi."
                    maxLength: 16
                    pattern: "^[0-9]{1,6}([.][0-9]{1,3})?(Ki|Mi|Gi|Ti|k|M|G|T)$"
                    type: "string"
                    x-kubernetes-validations:
                    - message: "must be at least 1Mi"
                      rule: "quantity(self).compareTo(quantity('1Mi')) >= 0"
                    default: "64Mi"
                type: "object"
                default:
                  interval: "5m"
                  logSize: "64Mi"
              epoch:
                description: "When an epoch that has work ends. Applies without a restart."
                properties:
                  duration:
                    description: "The length of a Fixed epoch, or of an Alternating write epoch, from 1ms to 1s."
                    maxLength: 16
                    pattern: "^[0-9]{1,6}(ms|s|m|h)$"
                    type: "string"
                    x-kubernetes-validations:
                    - message: "must be from 1ms to 1s"
                      rule: "duration(self) >= duration('1ms') && duration(self) <= duration('1s')"
                    default: "20ms"
                  fanOut:
                    description: "Passes epochs to the front ends along a tree with this many children to a node, which pays from about 40 front ends. With 0 the epoch manager talks to each."
                    maximum: 64.0
                    minimum: 0.0
                    type: "integer"
                    default: 0
                  mode:
                    description: "Adaptive ends an epoch as soon as it can be committed. Fixed gives each the same duration. Alternating puts a read epoch between write epochs."
                    type: "string"
                    enum:
                    - "Adaptive"
                    - "Fixed"
                    - "Alternating"
                    default: "Adaptive"
                  readDuration:
                    description: "The length of an Alternating read epoch, from 1ms to 1s."
                    maxLength: 16
                    pattern: "^[0-9]{1,6}(ms|s|m|h)$"
                    type: "string"
                    x-kubernetes-validations:
                    - message: "must be from 1ms to 1s"
                      rule: "duration(self) >= duration('1ms') && duration(self) <= duration('1s')"
                    default: "20ms"
                type: "object"
                default:
                  mode: "Adaptive"
                  duration: "20ms"
                  readDuration: "20ms"
                  fanOut: 0
              epochManagers:
                description: "The nodes that close epochs, detect failures and change the membership."
                properties:
                  replicas:
                    description: "How many epoch managers there are: a primary and its backups. One that is up suffices."
                    maximum: 5.0
                    minimum: 1.0
                    type: "integer"
                    default: 2
                  resources:
                    description: "Each epoch manager's CPU and memory."
                    properties:
                      limits:
                        description: "What the pod may use at most."
                        properties:
                          cpu:
                            anyOf:
                            - type: "integer"
                            - type: "string"
                            description: "Cores, such as 2 or 500m. By default there is no limit, as a throttled node delays every epoch."
                            x-kubernetes-int-or-string: true
                            x-kubernetes-validations:
                            - message: "must be a number of cores, such as 2 or 500m"
                              rule: "type(self) == string || (self >= 0 && self <= 999999)"
                            pattern: "^([0-9]{1,6}m|[0-9]{1,6}([.][0-9]{1,3})?)$"
                          memory:
                            description: "Memory, at least 256Mi. The heap size and the collector are chosen from it."
                            maxLength: 16
                            pattern: "^[0-9]{1,6}([.][0-9]{1,3})?(Ki|Mi|Gi|Ti|k|M|G|T)$"
                            type: "string"
                            x-kubernetes-validations:
                            - message: "must be at least 256Mi"
                              rule: "quantity(self).compareTo(quantity('256Mi')) >= 0"
                            default: "384Mi"
                        type: "object"
                        default:
                          memory: "384Mi"
                      requests:
                        description: "What the scheduler reserves."
                        properties:
                          cpu:
                            anyOf:
                            - type: "integer"
                            - type: "string"
                            description: "Cores, such as 2 or 500m."
                            x-kubernetes-int-or-string: true
                            x-kubernetes-validations:
                            - message: "must be a number of cores, such as 2 or 500m"
                              rule: "type(self) == string || (self >= 0 && self <= 999999)"
                            pattern: "^([0-9]{1,6}m|[0-9]{1,6}([.][0-9]{1,3})?)$"
                            default: "100m"
                          memory:
                            description: "Memory, such as 4Gi. By default, the limit."
                            maxLength: 16
                            pattern: "^[0-9]{1,6}([.][0-9]{1,3})?(Ki|Mi|Gi|Ti|k|M|G|T)$"
                            type: "string"
                        type: "object"
                        default:
                          cpu: "100m"
                    type: "object"
                    x-kubernetes-validations:
                    - message: "requests.memory must be at most limits.memory; raise that too"
                      rule: "!has(self.requests.memory) || quantity(self.requests.memory).compareTo(quantity(self.limits.memory)) <= 0"
                    default:
                      requests:
                        cpu: "100m"
                      limits:
                        memory: "384Mi"
                type: "object"
                default:
                  replicas: 2
                  resources:
                    requests:
                      cpu: "100m"
                    limits:
                      memory: "384Mi"
              failureTimeout:
                description: "How long a node may be silent before it is failed over, from 100ms to 10m. Applies without a restart."
                maxLength: 16
                pattern: "^[0-9]{1,6}(ms|s|m|h)$"
                type: "string"
                x-kubernetes-validations:
                - message: "must be from 100ms to 10m"
                  rule: "duration(self) >= duration('100ms') && duration(self) <= duration('10m')"
                default: "2s"
              frontends:
                description: "The nodes that clients connect to."
                properties:
                  replicas:
                    description: "How many front ends there are. All serve clients, and each is another's backup."
                    maximum: 64.0
                    minimum: 1.0
                    type: "integer"
                    default: 2
                  resources:
                    description: "Each front end's CPU and memory."
                    properties:
                      limits:
                        description: "What the pod may use at most."
                        properties:
                          cpu:
                            anyOf:
                            - type: "integer"
                            - type: "string"
                            description: "Cores, such as 2 or 500m. By default there is no limit, as a throttled node delays every epoch."
                            x-kubernetes-int-or-string: true
                            x-kubernetes-validations:
                            - message: "must be a number of cores, such as 2 or 500m"
                              rule: "type(self) == string || (self >= 0 && self <= 999999)"
                            pattern: "^([0-9]{1,6}m|[0-9]{1,6}([.][0-9]{1,3})?)$"
                          memory:
                            description: "Memory, at least 256Mi. The heap size and the collector are chosen from it."
                            maxLength: 16
                            pattern: "^[0-9]{1,6}([.][0-9]{1,3})?(Ki|Mi|Gi|Ti|k|M|G|T)$"
                            type: "string"
                            x-kubernetes-validations:
                            - message: "must be at least 256Mi"
                              rule: "quantity(self).compareTo(quantity('256Mi')) >= 0"
                            default: "512Mi"
                        type: "object"
                        default:
                          memory: "512Mi"
                      requests:
                        description: "What the scheduler reserves."
                        properties:
                          cpu:
                            anyOf:
                            - type: "integer"
                            - type: "string"
                            description: "Cores, such as 2 or 500m."
                            x-kubernetes-int-or-string: true
                            x-kubernetes-validations:
                            - message: "must be a number of cores, such as 2 or 500m"
                              rule: "type(self) == string || (self >= 0 && self <= 999999)"
                            pattern: "^([0-9]{1,6}m|[0-9]{1,6}([.][0-9]{1,3})?)$"
                            default: "100m"
                          memory:
                            description: "Memory, such as 4Gi. By default, the limit."
                            maxLength: 16
                            pattern: "^[0-9]{1,6}([.][0-9]{1,3})?(Ki|Mi|Gi|Ti|k|M|G|T)$"
                            type: "string"
                        type: "object"
                        default:
                          cpu: "100m"
                    type: "object"
                    x-kubernetes-validations:
                    - message: "requests.memory must be at most limits.memory; raise that too"
                      rule: "!has(self.requests.memory) || quantity(self.requests.memory).compareTo(quantity(self.limits.memory)) <= 0"
                    default:
                      requests:
                        cpu: "100m"
                      limits:
                        memory: "512Mi"
                type: "object"
                default:
                  replicas: 2
                  resources:
                    requests:
                      cpu: "100m"
                    limits:
                      memory: "512Mi"
              hibernate:
                description: "While true, the cluster has no pods. It takes a checkpoint first, and keeps its volumes."
                type: "boolean"
                default: false
              history:
                description: "How much of the past can be read. Applies without a restart."
                properties:
                  retention:
                    description: "How long past versions stay readable, from 0s to 1h. They take memory, and a checkpoint drops only log that is older."
                    maxLength: 16
                    pattern: "^[0-9]{1,6}(ms|s|m|h)$"
                    type: "string"
                    x-kubernetes-validations:
                    - message: "must be at most 1h"
                      rule: "duration(self) <= duration('1h')"
                    default: "10s"
                type: "object"
                default:
                  retention: "10s"
              image:
                description: "The nodes' container image. By default, the one that was released with the operator."
                pattern: "^[!-~]+$"
                type: "string"
              jvmOptions:
                description: "Options for every node's JVM, one to an item. They override the heap size and collector that the operator chooses."
                items:
                  type: "string"
                  pattern: "^-[!#-&(-~]+$"
                maxItems: 64
                type: "array"
              level:
                anyOf:
                - type: "integer"
                - type: "string"
                description: "The level to raise the cluster to: a number, or Latest for the highest that all its nodes know. A higher level allows newer features, but older releases cannot run it, and it never falls. Without this field an existing cluster keeps its level, and a new one starts at Latest. Applies without a restart."
                x-kubernetes-int-or-string: true
                x-kubernetes-validations:
                - message: "must be Latest, or a number from 1 to 9999"
                  rule: "type(self) == string || (self >= 1 && self <= 9999)"
                pattern: "^(Latest|[1-9][0-9]{0,3})$"
              monitoring:
                description: "Metrics and logs."
                properties:
                  labels:
                    additionalProperties:
                      type: "string"
                    description: "Labels for the PodMonitor, by which your Prometheus selects it."
                    type: "object"
                  logFormat:
                    description: "The format of the nodes' logs. A change restarts them."
                    type: "string"
                    enum:
                    - "Text"
                    - "Json"
                    default: "Text"
                  namespaces:
                    description: "The namespaces, such as that of Prometheus, whose pods the NetworkPolicy admits to the metrics port."
                    items:
                      type: "string"
                      pattern: "^[a-z0-9]([-a-z0-9]{0,61}[a-z0-9])?$"
                    maxItems: 16
                    type: "array"
                  podMonitor:
                    description: "Whether the operator keeps a PodMonitor for the nodes. It needs the Prometheus Operator's CRD."
                    type: "boolean"
                    default: false
                type: "object"
                default:
                  podMonitor: false
                  logFormat: "Text"
              paused:
                description: "While true, the operator only writes the status and keeps certificates and passwords current. The cluster serves and fails over as ever."
                type: "boolean"
                default: false
              pods:
                description: "Scheduling and metadata for every pod."
                properties:
                  affinity:
                    description: "As in a Pod. Replicas are spread over nodes and zones without it."
                    properties:
                      nodeAffinity:
                        properties:
                          preferredDuringSchedulingIgnoredDuringExecution:
                            items:
                              properties:
                                preference:
                                  properties:
                                    matchExpressions:
                                      items:
                                        properties:
                                          key:
                                            type: "string"
                                          operator:
                                            type: "string"
                                          values:
                                            items:
                                              type: "string"
                                            type: "array"
                                        type: "object"
                                      type: "array"
                                    matchFields:
                                      items:
                                        properties:
                                          key:
                                            type: "string"
                                          operator:
                                            type: "string"
                                          values:
                                            items:
                                              type: "string"
                                            type: "array"
                                        type: "object"
                                      type: "array"
                                  type: "object"
                                weight:
                                  type: "integer"
                                  minimum: 1
                                  maximum: 100
                              type: "object"
                            type: "array"
                          requiredDuringSchedulingIgnoredDuringExecution:
                            properties:
                              nodeSelectorTerms:
                                items:
                                  properties:
                                    matchExpressions:
                                      items:
                                        properties:
                                          key:
                                            type: "string"
                                          operator:
                                            type: "string"
                                          values:
                                            items:
                                              type: "string"
                                            type: "array"
                                        type: "object"
                                      type: "array"
                                    matchFields:
                                      items:
                                        properties:
                                          key:
                                            type: "string"
                                          operator:
                                            type: "string"
                                          values:
                                            items:
                                              type: "string"
                                            type: "array"
                                        type: "object"
                                      type: "array"
                                  type: "object"
                                type: "array"
                            type: "object"
                        type: "object"
                      podAffinity:
                        properties:
                          preferredDuringSchedulingIgnoredDuringExecution:
                            items:
                              properties:
                                podAffinityTerm:
                                  properties:
                                    labelSelector:
                                      properties:
                                        matchExpressions:
                                          items:
                                            properties:
                                              key:
                                                type: "string"
                                              operator:
                                                type: "string"
                                              values:
                                                items:
                                                  type: "string"
                                                type: "array"
                                            type: "object"
                                          type: "array"
                                        matchLabels:
                                          additionalProperties:
                                            type: "string"
                                          type: "object"
                                      type: "object"
                                    matchLabelKeys:
                                      items:
                                        type: "string"
                                      type: "array"
                                    mismatchLabelKeys:
                                      items:
                                        type: "string"
                                      type: "array"
                                    namespaceSelector:
                                      properties:
                                        matchExpressions:
                                          items:
                                            properties:
                                              key:
                                                type: "string"
                                              operator:
                                                type: "string"
                                              values:
                                                items:
                                                  type: "string"
                                                type: "array"
                                            type: "object"
                                          type: "array"
                                        matchLabels:
                                          additionalProperties:
                                            type: "string"
                                          type: "object"
                                      type: "object"
                                    namespaces:
                                      items:
                                        type: "string"
                                      type: "array"
                                    topologyKey:
                                      type: "string"
                                  type: "object"
                                weight:
                                  type: "integer"
                                  minimum: 1
                                  maximum: 100
                              type: "object"
                            type: "array"
                          requiredDuringSchedulingIgnoredDuringExecution:
                            items:
                              properties:
                                labelSelector:
                                  properties:
                                    matchExpressions:
                                      items:
                                        properties:
                                          key:
                                            type: "string"
                                          operator:
                                            type: "string"
                                          values:
                                            items:
                                              type: "string"
                                            type: "array"
                                        type: "object"
                                      type: "array"
                                    matchLabels:
                                      additionalProperties:
                                        type: "string"
                                      type: "object"
                                  type: "object"
                                matchLabelKeys:
                                  items:
                                    type: "string"
                                  type: "array"
                                mismatchLabelKeys:
                                  items:
                                    type: "string"
                                  type: "array"
                                namespaceSelector:
                                  properties:
                                    matchExpressions:
                                      items:
                                        properties:
                                          key:
                                            type: "string"
                                          operator:
                                            type: "string"
                                          values:
                                            items:
                                              type: "string"
                                            type: "array"
                                        type: "object"
                                      type: "array"
                                    matchLabels:
                                      additionalProperties:
                                        type: "string"
                                      type: "object"
                                  type: "object"
                                namespaces:
                                  items:
                                    type: "string"
                                  type: "array"
                                topologyKey:
                                  type: "string"
                              type: "object"
                            type: "array"
                        type: "object"
                      podAntiAffinity:
                        properties:
                          preferredDuringSchedulingIgnoredDuringExecution:
                            items:
                              properties:
                                podAffinityTerm:
                                  properties:
                                    labelSelector:
                                      properties:
                                        matchExpressions:
                                          items:
                                            properties:
                                              key:
                                                type: "string"
                                              operator:
                                                type: "string"
                                              values:
                                                items:
                                                  type: "string"
                                                type: "array"
                                            type: "object"
                                          type: "array"
                                        matchLabels:
                                          additionalProperties:
                                            type: "string"
                                          type: "object"
                                      type: "object"
                                    matchLabelKeys:
                                      items:
                                        type: "string"
                                      type: "array"
                                    mismatchLabelKeys:
                                      items:
                                        type: "string"
                                      type: "array"
                                    namespaceSelector:
                                      properties:
                                        matchExpressions:
                                          items:
                                            properties:
                                              key:
                                                type: "string"
                                              operator:
                                                type: "string"
                                              values:
                                                items:
                                                  type: "string"
                                                type: "array"
                                            type: "object"
                                          type: "array"
                                        matchLabels:
                                          additionalProperties:
                                            type: "string"
                                          type: "object"
                                      type: "object"
                                    namespaces:
                                      items:
                                        type: "string"
                                      type: "array"
                                    topologyKey:
                                      type: "string"
                                  type: "object"
                                weight:
                                  type: "integer"
                                  minimum: 1
                                  maximum: 100
                              type: "object"
                            type: "array"
                          requiredDuringSchedulingIgnoredDuringExecution:
                            items:
                              properties:
                                labelSelector:
                                  properties:
                                    matchExpressions:
                                      items:
                                        properties:
                                          key:
                                            type: "string"
                                          operator:
                                            type: "string"
                                          values:
                                            items:
                                              type: "string"
                                            type: "array"
                                        type: "object"
                                      type: "array"
                                    matchLabels:
                                      additionalProperties:
                                        type: "string"
                                      type: "object"
                                  type: "object"
                                matchLabelKeys:
                                  items:
                                    type: "string"
                                  type: "array"
                                mismatchLabelKeys:
                                  items:
                                    type: "string"
                                  type: "array"
                                namespaceSelector:
                                  properties:
                                    matchExpressions:
                                      items:
                                        properties:
                                          key:
                                            type: "string"
                                          operator:
                                            type: "string"
                                          values:
                                            items:
                                              type: "string"
                                            type: "array"
                                        type: "object"
                                      type: "array"
                                    matchLabels:
                                      additionalProperties:
                                        type: "string"
                                      type: "object"
                                  type: "object"
                                namespaces:
                                  items:
                                    type: "string"
                                  type: "array"
                                topologyKey:
                                  type: "string"
                              type: "object"
                            type: "array"
                        type: "object"
                    type: "object"
                  annotations:
                    additionalProperties:
                      type: "string"
                    description: "Extra annotations."
                    type: "object"
                  imagePullSecrets:
                    description: "As in a Pod."
                    items:
                      properties:
                        name:
                          type: "string"
                      type: "object"
                    type: "array"
                  labels:
                    additionalProperties:
                      type: "string"
                    description: "Extra labels. The operator's own labels take precedence."
                    type: "object"
                  nodeSelector:
                    additionalProperties:
                      type: "string"
                    description: "As in a Pod."
                    type: "object"
                  priorityClassName:
                    description: "As in a Pod."
                    type: "string"
                  tolerations:
                    description: "As in a Pod."
                    items:
                      properties:
                        effect:
                          type: "string"
                        key:
                          type: "string"
                        operator:
                          type: "string"
                        tolerationSeconds:
                          type: "integer"
                          format: "int64"
                        value:
                          type: "string"
                      type: "object"
                    type: "array"
                type: "object"
              procedures:
                description: "Stored procedures for FCALL, besides the built-in ones. A change restarts the front ends."
                properties:
                  image:
                    description: "An image that holds the jars. It is mounted, and never run."
                    pattern: "^[!-~]+$"
                    type: "string"
                  path:
                    description: "The absolute path, in that image, of a jar or a folder of jars."
                    maxLength: 255
                    pattern: "^(/|(/[A-Za-z0-9_][-.A-Za-z0-9_]*)+/?)$"
                    type: "string"
                    default: "/procedures"
                required:
                - "image"
                type: "object"
              restore:
                description: "The data that a new cluster starts with. It is loaded once, and never over kept volumes."
                properties:
                  backup:
                    description: "An AlohaBackup in the same namespace."
                    maxLength: 253
                    pattern: "^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$"
                    type: "string"
                  from:
                    description: "A location instead. By default its newest backup is loaded, and then its archive to the end."
                    properties:
                      s3:
                        description: "A bucket of S3, or of a server that speaks its protocol."
                        properties:
                          bucket:
                            description: "The bucket, which must exist."
                            maxLength: 253
                            pattern: "^[a-z0-9][-.a-z0-9]{1,61}[a-z0-9]$"
                            type: "string"
                          credentialsSecret:
                            description: "A Secret with the keys AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY and, if needed, AWS_SESSION_TOKEN. Without it the pod's own identity is used."
                            maxLength: 253
                            pattern: "^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$"
                            type: "string"
                          endpoint:
                            description: "The server's URL, unless it is Amazon's."
                            maxLength: 253
                            pattern: "^https?://[!-?A-~]+$"
                            type: "string"
                          prefix:
                            description: "A folder in it, such as prod/bank. Give each cluster its own."
                            maxLength: 253
                            pattern: "^[A-Za-z0-9_][-.=A-Za-z0-9_]*(/[A-Za-z0-9_][-.=A-Za-z0-9_]*)*/?$"
                            type: "string"
                          region:
                            description: "By default the pod's AWS_REGION, else us-east-1."
                            maxLength: 253
                            pattern: "^[-A-Za-z0-9_]+$"
                            type: "string"
                          serviceAccountName:
                            description: "The ServiceAccount whose identity the pod has."
                            maxLength: 253
                            pattern: "^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$"
                            type: "string"
                        required:
                        - "bucket"
                        type: "object"
                      volume:
                        description: "A PersistentVolumeClaim in the same namespace."
                        properties:
                          claimName:
                            description: "The claim, which must exist."
                            maxLength: 253
                            pattern: "^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$"
                            type: "string"
                          path:
                            description: "A folder on it, such as prod/bank. Give each cluster its own."
                            maxLength: 253
                            pattern: "^[A-Za-z0-9_][-.=A-Za-z0-9_]*(/[A-Za-z0-9_][-.=A-Za-z0-9_]*)*/?$"
                            type: "string"
                        required:
                        - "claimName"
                        type: "object"
                    type: "object"
                    x-kubernetes-validations:
                    - message: "must have either s3 or volume"
                      rule: "has(self.s3) != has(self.volume)"
                  storedAs:
                    description: "The name of one backup at that location."
                    pattern: "^[A-Za-z0-9][-._A-Za-z0-9]{0,199}$"
                    type: "string"
                  time:
                    description: "Restores to the last epoch before this moment, such as 2026-12-21T15:30:00Z. The archive must cover it."
                    pattern: "^[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2}:[0-9]{2}:[0-9]{2}([.][0-9]{1,9})?(Z|[-+][0-9]{2}:[0-9]{2})$"
                    type: "string"
                    format: "date-time"
                type: "object"
                x-kubernetes-validations:
                - message: "must have either backup or from"
                  rule: "has(self.backup) != has(self.from)"
                - message: "storedAs goes only with from"
                  rule: "!has(self.storedAs) || has(self.from)"
              security:
                description: "TLS, passwords and NetworkPolicies."
                properties:
                  certificateLifetime:
                    description: "How long the certificates that the operator issues are valid, from 30s to 8760h. It renews them at half that age, without a restart."
                    maxLength: 16
                    pattern: "^[0-9]{1,6}(ms|s|m|h)$"
                    type: "string"
                    x-kubernetes-validations:
                    - message: "must be from 30s to 8760h"
                      rule: "duration(self) >= duration('30s') && duration(self) <= duration('8760h')"
                    default: "2160h"
                  clientHost:
                    description: "A host name that the certificate for clients bears: the operator adds it to its own, and expects it in yours. By default <name>.<namespace>.svc."
                    maxLength: 253
                    pattern: "^[a-z0-9]([-a-z0-9]*[a-z0-9])?([.][a-z0-9]([-a-z0-9]*[a-z0-9])?)*$"
                    type: "string"
                  clientSecret:
                    description: "Your own Secret for TLS to clients, with tls.crt, tls.key and perhaps ca.crt. By default the operator's CA issues the certificate."
                    maxLength: 253
                    pattern: "^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$"
                    type: "string"
                  clientTls:
                    description: "Whether clients must use TLS. A change restarts the front ends."
                    type: "boolean"
                    default: false
                  networkPolicy:
                    description: "Whether NetworkPolicies close every port but the clients' to pods outside this cluster."
                    type: "boolean"
                    default: true
                  passwordOverlap:
                    description: "How long a password stays valid after it is replaced in its Secret, from 0s to 8760h. Lowering it also ends an overlap that has begun."
                    maxLength: 16
                    pattern: "^[0-9]{1,6}(ms|s|m|h)$"
                    type: "string"
                    x-kubernetes-validations:
                    - message: "must be at most 8760h"
                      rule: "duration(self) <= duration('8760h')"
                    default: "24h"
                  peerSecret:
                    description: "Your own Secret for TLS between the nodes, with tls.crt, tls.key and ca.crt. Whoever has a certificate of that CA passes for a node. By default the operator keeps a CA for this cluster."
                    maxLength: 253
                    pattern: "^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$"
                    type: "string"
                type: "object"
                x-kubernetes-validations:
                - message: "clientSecret needs clientTls: true"
                  rule: "self.clientTls || !has(self.clientSecret)"
                - message: "clientHost needs clientTls: true"
                  rule: "self.clientTls || !has(self.clientHost)"
                default:
                  certificateLifetime: "2160h"
                  passwordOverlap: "24h"
                  clientTls: false
                  networkPolicy: true
            type: "object"
            x-kubernetes-validations:
            - message: "restore can be given only to a new cluster"
              rule: "!has(self.restore) || has(oldSelf.restore)"
            description: "What is wanted. Every field has a default."
            default:
              backends:
                partitions: 2
                replicas: 2
                minInSync: 1
                rebuildAfter: "10m"
                storage:
                  size: "1Gi"
                  deleteWithCluster: false
                resources:
                  requests:
                    cpu: "100m"
                  limits:
                    memory: "1Gi"
              frontends:
                replicas: 2
                resources:
                  requests:
                    cpu: "100m"
                  limits:
                    memory: "512Mi"
              epochManagers:
                replicas: 2
                resources:
                  requests:
                    cpu: "100m"
                  limits:
                    memory: "384Mi"
              failureTimeout: "2s"
              checkpoint:
                interval: "5m"
                logSize: "64Mi"
              history:
                retention: "10s"
              epoch:
                mode: "Adaptive"
                duration: "20ms"
                readDuration: "20ms"
                fanOut: 0
              security:
                certificateLifetime: "2160h"
                passwordOverlap: "24h"
                clientTls: false
                networkPolicy: true
              monitoring:
                podMonitor: false
                logFormat: "Text"
              paused: false
              hibernate: false
          status:
            properties:
              certificateExpiry:
                description: "When the first of the certificates that the nodes use expires."
                type: "string"
              conditions:
                description: "Ready: every wanted node is up, in sync and on the current spec. Progressing: the operator is still moving the cluster toward the spec; when it is false and Ready is too, the reason says what blocks it. Available: it serves reads and writes. Degraded: some group lacks a replica. Secured: its certificates and passwords are usable. Where they apply: ReplicasAgree, Monitored, ReshardRefused, Restored, BackedUp and Archiving."
                items:
                  properties:
                    lastTransitionTime:
                      type: "string"
                    message:
                      type: "string"
                    observedGeneration:
                      type: "integer"
                    reason:
                      type: "string"
                    status:
                      type: "string"
                    type:
                      type: "string"
                  type: "object"
                type: "array"
              groups:
                description: "The epoch managers, the front ends and each partition."
                items:
                  properties:
                    inSync:
                      description: "How many of its members are in sync and ready."
                      type: "integer"
                    name:
                      description: "The name of the group and its StatefulSet."
                      type: "string"
                    primary:
                      description: "Its primary. Front ends have none, as all serve."
                      type: "string"
                    replicas:
                      description: "How many the spec asks for."
                      type: "integer"
                  type: "object"
                type: "array"
              lastBackupTime:
                description: "The time of the data in the newest complete AlohaBackup."
                type: "string"
              lastScheduleTime:
                description: "When the schedule last started a backup."
                type: "string"
              level:
                description: "The level in force, and whether it can rise. Present once there is a membership."
                properties:
                  canRise:
                    description: "Whether every node knows a higher level. Absent while no epoch manager answers the operator."
                    type: "boolean"
                  current:
                    description: "The level in force."
                    type: "integer"
                  heldBackBy:
                    description: "The nodes that keep the level from rising, because they run an older release or do not answer."
                    items:
                      type: "string"
                    type: "array"
                  message:
                    description: "The same in a sentence, with what to do next."
                    type: "string"
                type: "object"
              members:
                description: "The nodes of the membership."
                items:
                  properties:
                    backup:
                      description: "The front end that settles this one's transactions if it fails."
                      type: "string"
                    component:
                      description: "frontend, backend or epoch-manager."
                      type: "string"
                    name:
                      description: "The name of the node and its pod."
                      type: "string"
                    partition:
                      description: "A back end's partition."
                      type: "integer"
                    role:
                      description: "primary, backup or learner."
                      type: "string"
                  type: "object"
                type: "array"
              membershipCause:
                description: "Why that version was made."
                type: "string"
              membershipVersion:
                description: "The membership's version, which rises with every failover and change; 0 while there is none."
                type: "integer"
              observedGeneration:
                description: "The generation of the spec that this status describes."
                type: "integer"
              readyPods:
                description: "How many of the wanted pods are ready, such as 7/8."
                type: "string"
              reshard:
                description: "Present while the number of partitions changes."
                properties:
                  partitions:
                    description: "The partitions that have members."
                    type: "integer"
                  slotsToMove:
                    description: "How many of the 16,384 slots are still in the wrong partition."
                    type: "integer"
                  wanted:
                    description: "The partitions that the spec asks for."
                    type: "integer"
                type: "object"
              rollout:
                description: "Present while pods are still to be restarted."
                properties:
                  pods:
                    description: "The pods that are wanted."
                    type: "integer"
                  updated:
                    description: "The pods that need no restart."
                    type: "integer"
                type: "object"
            type: "object"
            description: "What the operator last saw."
        type: "object"
        x-kubernetes-validations:
        - message: "metadata.name must be at most 40 lower-case letters, digits and hyphens, start with a letter, and not end in a hyphen or -peers"
          rule: "self.metadata.name.matches('^[a-z]([-a-z0-9]{0,38}[a-z0-9])?$') && !self.metadata.name.endsWith('-peers')"
    served: true
    storage: true
    subresources:
      status: {}
    additionalPrinterColumns:
    - name: "Ready"
      type: "string"
      jsonPath: ".status.conditions[?(@.type==\"Ready\")].status"
    - name: "Reason"
      type: "string"
      jsonPath: ".status.conditions[?(@.type==\"Ready\")].reason"
    - name: "Pods"
      type: "string"
      jsonPath: ".status.readyPods"
    - name: "Partitions"
      type: "integer"
      jsonPath: ".spec.backends.partitions"
    - name: "Replicas"
      type: "integer"
      jsonPath: ".spec.backends.replicas"
    - name: "Membership"
      type: "integer"
      jsonPath: ".status.membershipVersion"
    - name: "Age"
      type: "date"
      jsonPath: ".metadata.creationTimestamp"
    - name: "Level"
      type: "integer"
      jsonPath: ".status.level.current"
      priority: 1
