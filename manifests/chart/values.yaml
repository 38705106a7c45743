# `packaging/images/push` writes a copy of this chart that names your registry.
images:
  operator: localhost/aloha-operator:0.1.0
  # For each cluster that does not set spec.image. A change restarts their pods, one by one.
  node: localhost/aloha-node:0.1.0

# For the operator's own image, as [{name: SECRET}].
imagePullSecrets: []

# Empty for all. With a list, the operator gets a Role in each, and no rights in other namespaces.
watchNamespaces: []

# One leads, and any others stand by.
replicas: 1

# Of the operator's own log: text or json.
logFormat: text

crds:
  # Installs and upgrades the CRDs. Uninstalling leaves them, and so the clusters, in place.
  install: true

resources:
  requests: {cpu: 100m, memory: 384Mi}
  limits: {memory: 384Mi}

podLabels: {}
podAnnotations: {}
nodeSelector: {}
tolerations: []
# Empty spreads several replicas over nodes where that is possible.
affinity: {}
priorityClassName: ""
