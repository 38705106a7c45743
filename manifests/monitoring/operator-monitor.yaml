apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: aloha-operator
  labels:
    app.kubernetes.io/name: aloha-operator
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: aloha-operator
  podMetricsEndpoints:
    - port: health
      path: /q/metrics
      # The namespace in a metric is that of the cluster it describes, not the operator's.
      honorLabels: true
      relabelings:
        - {action: replace, targetLabel: job, replacement: aloha-operator}
