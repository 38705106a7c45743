# One backup of the cluster in minimal.yaml, to a PersistentVolumeClaim that you have made.
apiVersion: aloha.io/v1alpha1
kind: AlohaBackup
metadata:
  name: before-upgrade
spec:
  cluster: bank
  to:
    volume: {claimName: backups, path: bank}
