# The operator's pods elect a leader through one Lease in their own namespace.
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: aloha-operator-election
  namespace: aloha-system
rules:
  # Kubernetes cannot limit `create` to a name.
  - apiGroups: [coordination.k8s.io]
    resources: [leases]
    verbs: [create]
  - apiGroups: [coordination.k8s.io]
    resources: [leases]
    resourceNames: [aloha-operator]
    verbs: [get, patch]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: aloha-operator-election
  namespace: aloha-system
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: aloha-operator-election
subjects:
  - kind: ServiceAccount
    name: aloha-operator
    namespace: aloha-system
