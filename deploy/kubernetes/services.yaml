# pod.yaml adds what all three have in common.
apiVersion: v1
kind: Service
metadata: { name: intake }
spec:
  selector: { app: intake }
  ports: [{ name: http, port: 8080 }]
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: intake, labels: { runs: hhc } }
spec:
  replicas: 2
  selector: { matchLabels: { app: intake } }
  template:
    metadata: { labels: { app: intake } }
    spec:
      containers:
        - { name: hhc, args: [serve, intake] }
---
apiVersion: v1
kind: Service
metadata: { name: feed }
spec:
  selector: { app: feed }
  ports: [{ name: http, port: 8080 }]
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: feed, labels: { runs: hhc } }
spec:
  replicas: 2
  selector: { matchLabels: { app: feed } }
  template:
    metadata: { labels: { app: feed } }
    spec:
      containers:
        - { name: hhc, args: [serve, feed] }
---
apiVersion: v1
kind: Service
metadata: { name: planner }
spec:
  selector: { app: planner }
  ports: [{ name: http, port: 8080 }]
---
apiVersion: apps/v1
kind: StatefulSet
metadata: { name: planner, labels: { runs: hhc } }
spec:
  # Change HHC_SHARD with it.
  replicas: 2
  ordinals: { start: 1 }
  podManagementPolicy: Parallel
  serviceName: planner
  selector: { matchLabels: { app: planner } }
  template:
    metadata: { labels: { app: planner } }
    spec:
      containers:
        - name: hhc
          args: [serve, planner]
          env:
            - name: ORDINAL
              valueFrom: { fieldRef: { fieldPath: "metadata.labels['apps.kubernetes.io/pod-index']" } }
            - { name: HHC_SHARD, value: $(ORDINAL)/2 }
