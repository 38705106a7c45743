{{- $role := include "aloha.base" (list $ "rbac.yaml" "ClusterRole") | fromYaml }}
{{- $binding := include "aloha.base" (list $ "rbac.yaml" "ClusterRoleBinding") | fromYaml }}
{{- include "aloha.base" (list $ "rbac.yaml" "ServiceAccount") }}

{{- if .Values.watchNamespaces }}
  {{- $wide := list }}
  {{- $narrow := list }}
  {{- range $role.rules }}
    {{- if without .resources "nodes" "persistentvolumes" "storageclasses" }}
      {{- $narrow = append $narrow . }}
    {{- else }}
      {{- $wide = append $wide . }}
    {{- end }}
  {{- end }}

  {{- /* These names are the same in every release, so Helm refuses two operators for one namespace. */}}
  {{- range .Values.watchNamespaces }}
    {{- $metadata := dict "name" $role.metadata.name "namespace" . }}
    {{- $reference := merge (dict "kind" "Role") $binding.roleRef }}
---
{{ dict "apiVersion" $role.apiVersion "kind" "Role" "metadata" $metadata "rules" $narrow | toYaml }}
---
{{ dict "apiVersion" $role.apiVersion "kind" "RoleBinding" "metadata" $metadata "roleRef" $reference "subjects" $binding.subjects | toYaml }}
  {{- end }}

  {{- $name := printf "%s-%s" $role.metadata.name .Release.Namespace }}
  {{- $_ := set $role "rules" $wide }}
  {{- range list $role.metadata $binding.metadata $binding.roleRef }}
    {{- $_ := set . "name" $name }}
  {{- end }}
{{- end }}
---
{{ toYaml $role }}
---
{{ toYaml $binding }}
