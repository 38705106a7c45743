apiVersion: apps/v1
kind: Deployment
metadata:
  name: aloha-operator
  namespace: aloha-system
  labels:
    app.kubernetes.io/name: aloha-operator
spec:
  # Clusters fail over without the operator, so one is enough. Any more stand by.
  replicas: 1
  # In a rolling update the lease could pass back to the old release, which would undo the new one's work.
  strategy:
    type: Recreate
  selector:
    matchLabels:
      app.kubernetes.io/name: aloha-operator
  template:
    metadata:
      labels:
        app.kubernetes.io/name: aloha-operator
    spec:
      serviceAccountName: aloha-operator
      enableServiceLinks: false
      affinity:
        podAntiAffinity:
          preferredDuringSchedulingIgnoredDuringExecution:
            - weight: 100
              podAffinityTerm:
                topologyKey: kubernetes.io/hostname
                labelSelector:
                  matchLabels:
                    app.kubernetes.io/name: aloha-operator
      securityContext:
        runAsNonRoot: true
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: operator
          image: localhost/aloha-operator:0.1.0
          env:
            - name: ALOHA_NODE_IMAGE
              value: localhost/aloha-node:0.1.0
          ports:
            - name: health
              containerPort: 8080
          resources:
            requests: {cpu: 100m, memory: 384Mi}
            limits: {memory: 384Mi}
          startupProbe:
            httpGet: {path: /q/health/started, port: health}
            periodSeconds: 2
            timeoutSeconds: 5
            failureThreshold: 150
          livenessProbe:
            httpGet: {path: /q/health/live, port: health}
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /q/health/ready, port: health}
            periodSeconds: 5
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: tmp
          emptyDir: {}
