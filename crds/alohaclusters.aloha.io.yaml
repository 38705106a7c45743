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
                    description: "How many shards the keys are spread over. Cannot be changed."
                    maximum: 256.0
                    minimum: 1.0
                    type: "integer"
                    x-kubernetes-validations:
                    - message: "cannot be changed; make a new cluster with the number that you want"
                      rule: "self == oldSelf"
                    default: 2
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
                        description: "The size of each volume, at least 256Mi. Cannot be changed."
                        maxLength: 16
                        pattern: "^[0-9]{1,6}([.][0-9]{1,3})?(Ki|Mi|Gi|Ti|k|M|G|T)$"
                        type: "string"
                        x-kubernetes-validations:
                        - message: "must be at least 256Mi"
                          rule: "quantity(self).compareTo(quantity('256Mi')) >= 0"
                        - message: "cannot be changed, as the volumes already exist"
                          rule: "quantity(self).compareTo(quantity(oldSelf)) == 0"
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
                  storage:
                    size: "1Gi"
                    deleteWithCluster: false
                  resources:
                    requests:
                      cpu: "100m"
                    limits:
                      memory: "1Gi"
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
            type: "object"
            description: "What is wanted. Every field has a default."
            default:
              backends:
                partitions: 2
                replicas: 2
                minInSync: 1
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
          status:
            properties:
              conditions:
                description: "Ready: every wanted node is up, in sync and on the current spec. Progressing: the operator is still moving the cluster toward the spec; when it is false and Ready is too, the reason says what blocks it."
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
