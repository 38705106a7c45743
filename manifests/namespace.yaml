apiVersion: v1
kind: Namespace
metadata:
  name: aloha-system
  labels:
    pod-security.kubernetes.io/enforce: restricted
