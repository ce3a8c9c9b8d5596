# PostgreSQL and RabbitMQ are yours to run. docs/deployment.md shows the secret that names them.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: hhc
images:
  - name: hhc
    newTag: 0.1.0
resources:
  - kubernetes/services.yaml
  - kubernetes/gateway.yaml
patches:
  - path: kubernetes/pod.yaml
    target:
      labelSelector: runs=hhc
configMapGenerator:
  - name: gateway
    files:
      - default.conf.template=gateway.conf
