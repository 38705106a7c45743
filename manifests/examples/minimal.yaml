# Two partitions of two replicas, two front ends and two epoch managers: every field has a default.
apiVersion: aloha.io/v1alpha1
kind: AlohaCluster
metadata:
  name: bank
