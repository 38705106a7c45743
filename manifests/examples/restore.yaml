# A new cluster with the data that the one in backups.yaml had just before that moment.
apiVersion: aloha.io/v1alpha1
kind: AlohaCluster
metadata:
  name: shop-restored
spec:
  backends: {partitions: 3}
  restore:
    from:
      s3: {bucket: my-backups, prefix: shop, region: eu-west-1, credentialsSecret: s3}
    time: "2026-12-21T15:30:00Z"
