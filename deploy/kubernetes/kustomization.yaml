# docs/deployment.md says what to set before `kubectl apply -k deploy/kubernetes`.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: telepresence

resources:
  - namespace.yaml
  - discovery.yaml
  - signaling.yaml
  - media.yaml
  - presentation.yaml
  - network-policy.yaml

patches:
  - path: node.patch.yaml
    target:
      kind: Deployment
  - path: media-ports.patch.yaml

configMapGenerator:
  - name: telepresence
    files:
      - telepresence.cfg

images:
  - name: telepresence
    newTag: 3.0.0
