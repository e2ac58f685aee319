# Nodes find each other through this name, also before they are ready.
apiVersion: v1
kind: Service
metadata:
  name: cluster
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/name: telepresence
  ports:
    - name: hazelcast
      port: 5701
