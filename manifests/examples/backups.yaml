# A backup every night, kept for a week, and every epoch in between. The Secret comes first:
#   kubectl create secret generic s3 --from-literal=AWS_ACCESS_KEY_ID=... --from-literal=AWS_SECRET_ACCESS_KEY=...
apiVersion: aloha.io/v1alpha1
kind: AlohaCluster
metadata:
  name: shop
spec:
  backup:
    to:
      s3: {bucket: my-backups, prefix: shop, region: eu-west-1, credentialsSecret: s3}
    schedule: 0 3 * * *
    retention: 7
    continuous: true
