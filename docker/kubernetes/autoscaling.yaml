# A worker for each job, or part of a job, that waits or runs. Needs KEDA, and a Prometheus that scrapes the pods.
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
        query: max(depotwise_queue_depth) + max(depotwise_tasks_running)
        threshold: "1"
        # While the store is down there is no value. That is an error, which leaves the pods alone, and not 0.
        ignoreNullValues: "false"
