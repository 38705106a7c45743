# Generated from io.aloha.crds.AlohaBackup by CrdTest. Do not edit.
apiVersion: "apiextensions.k8s.io/v1"
kind: "CustomResourceDefinition"
metadata:
  name: "alohabackups.aloha.io"
spec:
  group: "aloha.io"
  names:
    kind: "AlohaBackup"
    plural: "alohabackups"
    singular: "alohabackup"
  scope: "Namespaced"
  versions:
  - name: "v1alpha1"
    schema:
      openAPIV3Schema:
        properties:
          spec:
            properties:
              cluster:
                description: "An AlohaCluster in the same namespace."
                pattern: "^[a-z]([-a-z0-9]{0,38}[a-z0-9])?$"
                type: "string"
              to:
                description: "Where it goes. By default, the cluster's spec.backup.to."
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
            - "cluster"
            type: "object"
            x-kubernetes-validations:
            - message: "cannot be changed; make another AlohaBackup"
              rule: "self == oldSelf"
          status:
            properties:
              bytes:
                description: "The bytes written so far."
                type: "integer"
              conditions:
                description: "Complete, whose reason and message say what it waits for or why it failed."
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
              keys:
                description: "The keys written so far."
                type: "integer"
              location:
                description: "Where it is stored."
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
              percent:
                description: "How much is done, from 0 to 100."
                type: "integer"
              phase:
                description: "Pending, Running, Complete or Failed. The last two are final."
                type: "string"
              storedAs:
                description: "Its name there."
                type: "string"
              time:
                description: "The time of that version, by the cluster's clock."
                type: "string"
              version:
                description: "The version of the data that a complete backup holds."
                type: "integer"
            type: "object"
        type: "object"
        x-kubernetes-validations:
        - message: "metadata.name must be at most 190 characters"
          rule: "size(self.metadata.name) <= 190"
        required:
        - "spec"
    served: true
    storage: true
    subresources:
      status: {}
    additionalPrinterColumns:
    - name: "Cluster"
      type: "string"
      jsonPath: ".spec.cluster"
    - name: "Phase"
      type: "string"
      jsonPath: ".status.phase"
    - name: "Percent"
      type: "integer"
      jsonPath: ".status.percent"
    - name: "Keys"
      type: "integer"
      jsonPath: ".status.keys"
    - name: "Bytes"
      type: "integer"
      jsonPath: ".status.bytes"
    - name: "Time"
      type: "string"
      jsonPath: ".status.time"
    - name: "Age"
      type: "date"
      jsonPath: ".metadata.creationTimestamp"
