{{- /* Helm never upgrades what is in a chart's crds/ folder, so these are templates. */}}
{{- if .Values.crds.install }}
{{- range $file, $_ := .Files.Glob "base/*.aloha.io.yaml" }}
{{- $crd := include "aloha.base" (list $ (base $file) "CustomResourceDefinition") | fromYaml }}
{{- $keep := dict "metadata" (dict "annotations" (dict "helm.sh/resource-policy" "keep")) }}
---
{{ merge $crd $keep | toYaml }}
{{- end }}
{{- end }}
