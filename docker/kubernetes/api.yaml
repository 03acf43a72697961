apiVersion: apps/v1
kind: Deployment
metadata:
  name: depotwise-api
spec:
  replicas: 2
  selector:
    matchLabels: &labels {app.kubernetes.io/name: depotwise, app.kubernetes.io/component: api}
  template:
    metadata:
      labels: *labels
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "8080"}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 45
      securityContext: {runAsNonRoot: true, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: depotwise
          image: depotwise
          args: [serve, --role, api]
          env:
            - {name: DEPOTWISE_STORE, valueFrom: {secretKeyRef: {name: depotwise, key: store}}}
            - {name: DEPOTWISE_ACCESS_KEYS, valueFrom: {secretKeyRef: {name: depotwise, key: keys}}}
            - {name: DEPOTWISE_JOBS_MEMORY_LIMIT_MB, value: "3584"}  # As the workers', to refuse what they cannot hold.
          ports: [{name: http, containerPort: 8080}]
          startupProbe: {httpGet: {path: /healthz, port: http}, periodSeconds: 2, failureThreshold: 60}
          livenessProbe: {httpGet: {path: /healthz, port: http}, timeoutSeconds: 5}
          readinessProbe: {httpGet: {path: /readyz, port: http}, timeoutSeconds: 8}
          lifecycle:
            preStop: {exec: {command: [sleep, "5"]}}  # Until the Service has stopped sending requests here.
          resources:
            requests: {cpu: 250m, memory: 512Mi}
            limits: {memory: 4Gi}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts: [{name: scratch, mountPath: /tmp}]
      volumes: [{name: scratch, emptyDir: {}}]
---
apiVersion: v1
kind: Service
metadata:
  name: depotwise
spec:
  selector: {app.kubernetes.io/name: depotwise, app.kubernetes.io/component: api}
  ports: [{name: http, port: 80, targetPort: http}]
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: depotwise-api
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: depotwise, app.kubernetes.io/component: api}
