apiVersion: apps/v1
kind: Deployment
metadata:
  name: presentation
spec:
  replicas: 1
  selector:
    matchLabels:
      app.kubernetes.io/component: presentation
  template:
    metadata:
      labels:
        app.kubernetes.io/component: presentation
    spec:
      containers:
        - name: node
          args: [--role=presentation, --config=/etc/telepresence/telepresence.cfg]
          resources:
            requests: {cpu: 500m, memory: 1Gi}
            limits: {memory: 3Gi}
