# A worker for each job that waits or runs. Needs KEDA, and a Prometheus that scrapes the pods.
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: depotwise-worker
spec:
  scaleTargetRef: {name: depotwise-worker}
  minReplicaCount: 1
  maxReplicaCount: 20
  triggers:
    - type: prometheus
      metadata:
        serverAddress: http://prometheus-server.monitoring.svc  # Yours.
        # Every node reports the same shared queue, hence max and not sum.
        query: max(depotwise_queue_depth) + max(depotwise_jobs{state="running"})
        threshold: "1"
