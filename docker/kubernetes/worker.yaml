# One solve at a time in each pod. autoscaling.yaml sets the number of pods.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: depotwise-worker
spec:
  selector:
    matchLabels: &labels {app.kubernetes.io/name: depotwise, app.kubernetes.io/component: worker}
  template:
    metadata:
      labels: *labels
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "8080"}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 150  # The drain, and time to put unfinished jobs back in the queue.
      securityContext: {runAsNonRoot: true, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: depotwise
          image: depotwise
          args: [serve, --role, worker, --workers, "1"]
          env:
            - {name: DEPOTWISE_STORE, valueFrom: {secretKeyRef: {name: depotwise, key: store}}}
            - {name: DEPOTWISE_JOBS_DRAIN_SECONDS, value: "120"}
            - {name: DEPOTWISE_JOBS_THREADS, value: "2"}
            - {name: DEPOTWISE_JOBS_MEMORY_LIMIT_MB, value: "3584"}
          ports: [{name: http, containerPort: 8080}]
          startupProbe: {httpGet: {path: /healthz, port: http}, periodSeconds: 2, failureThreshold: 60}
          livenessProbe: {httpGet: {path: /healthz, port: http}, timeoutSeconds: 5}
          readinessProbe: {httpGet: {path: /readyz, port: http}, timeoutSeconds: 8}
          resources:
            requests: {cpu: "2", memory: 4Gi}
            limits: {memory: 4Gi}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts: [{name: scratch, mountPath: /tmp}]
      volumes: [{name: scratch, emptyDir: {}}]
