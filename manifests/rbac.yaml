apiVersion: v1
kind: ServiceAccount
metadata:
  name: aloha-operator
  namespace: aloha-system
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: aloha-operator
rules:
  - apiGroups: [aloha.io]
    resources: [alohaclusters]
    verbs: [get, list, watch]
  - apiGroups: [aloha.io]
    resources: [alohabackups]
    verbs: [get, list, watch, create, patch, delete]
  - apiGroups: [aloha.io]
    resources: [alohaclusters/status, alohaclusters/finalizers, alohabackups/status, alohabackups/finalizers]
    verbs: [update]
  # It renews certificates and passwords, and cannot list or delete Secrets.
  - apiGroups: [""]
    resources: [secrets]
    verbs: [get, create, update]
  - apiGroups: [""]
    resources: [pods]
    verbs: [get, list, watch, patch, delete]
  - apiGroups: [""]
    resources: [pods/eviction, events]
    verbs: [create]
  # The backup tools report their progress in their logs.
  - apiGroups: [""]
    resources: [pods/log]
    verbs: [get]
  # To tell whether a pod's node or volume is out of reach.
  - apiGroups: [""]
    resources: [nodes]
    verbs: [get, list]
  - apiGroups: [""]
    resources: [persistentvolumes]
    verbs: [get]
  - apiGroups: [""]
    resources: [persistentvolumeclaims]
    verbs: [get, list, patch, delete]
  - apiGroups: [apps]
    resources: [statefulsets, deployments]
    verbs: [get, list, watch, create, patch, delete]
  - apiGroups: [batch]
    resources: [jobs]
    verbs: [get, list, watch, create, patch, delete]
  - apiGroups: [policy]
    resources: [poddisruptionbudgets]
    verbs: [get, list, watch, create, patch, delete]
  - apiGroups: [networking.k8s.io]
    resources: [networkpolicies]
    verbs: [get, create, patch, delete]
  - apiGroups: [monitoring.coreos.com]
    resources: [podmonitors]
    verbs: [list, create, patch, delete]
  # The operator deletes none of the kinds below, but Kubernetes may ask for that right of whoever
  # changes an object's owner.
  - apiGroups: [""]
    resources: [services]
    verbs: [get, list, watch, create, patch, delete]
  # It holds `update` only in order to grant it to the epoch managers.
  - apiGroups: [""]
    resources: [configmaps]
    verbs: [get, list, watch, create, patch, delete, update]
  - apiGroups: [""]
    resources: [serviceaccounts]
    verbs: [get, create, patch, delete]
  - apiGroups: [rbac.authorization.k8s.io]
    resources: [roles, rolebindings]
    verbs: [get, create, patch, delete]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: aloha-operator
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: aloha-operator
subjects:
  - kind: ServiceAccount
    name: aloha-operator
    namespace: aloha-system
