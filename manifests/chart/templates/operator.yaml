{{- $deployment := include "aloha.base" (list $ "operator.yaml" "Deployment") | fromYaml }}
{{- $pod := $deployment.spec.template }}
{{- $container := first $pod.spec.containers }}
{{- $_ := set $deployment.spec "replicas" (int .Values.replicas) }}
{{- $_ = set $container "image" .Values.images.operator }}
{{- $_ = set $container "resources" (.Values.resources | default dict) }}

{{- range $container.env }}
  {{- if eq .name "ALOHA_NODE_IMAGE" }}
    {{- $_ = set . "value" $.Values.images.node }}
  {{- end }}
{{- end }}
{{- with .Values.watchNamespaces }}
  {{- $_ = set $container "env" (append $container.env (dict "name" "ALOHA_WATCH_NAMESPACES" "value" (join "," .))) }}
{{- end }}
{{- if eq (toString .Values.logFormat) "json" }}
  {{- $_ = set $container "env" (append $container.env (dict "name" "ALOHA_LOG_FORMAT" "value" "json")) }}
{{- end }}

{{- with .Values.podLabels }}
  {{- $_ = merge $pod.metadata.labels . }}
{{- end }}
{{- with .Values.podAnnotations }}
  {{- $_ = set $pod.metadata "annotations" . }}
{{- end }}
{{- range $field, $value := pick .Values "imagePullSecrets" "nodeSelector" "tolerations" "affinity" "priorityClassName" }}
  {{- if $value }}
    {{- $_ = set $pod.spec $field $value }}
  {{- end }}
{{- end }}
{{- toYaml $deployment }}
