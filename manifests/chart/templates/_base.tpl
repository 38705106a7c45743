{{/*
The chart keeps no objects of its own. base/ links to the files of the kustomize base, and each
template changes in them only what a value asks for.

Gives, as YAML, the object of a kind from one of those files: (list $ FILE KIND).
*/}}
{{- define "aloha.base" -}}
{{- $top := index . 0 -}}
{{- $file := printf "base/%s" (index . 1) -}}
{{- $kind := index . 2 -}}
{{- $found := list -}}
{{- range $top.Files.Get $file | splitList "\n---\n" -}}
  {{- $object := fromYaml . -}}
  {{- if eq (toString $object.kind) $kind -}}
    {{- if $object.metadata.namespace -}}
      {{- $_ := set $object.metadata "namespace" $top.Release.Namespace -}}
    {{- end -}}
    {{- range $object.subjects -}}
      {{- $_ := set . "namespace" $top.Release.Namespace -}}
    {{- end -}}
    {{- $found = append $found $object -}}
  {{- end -}}
{{- end -}}
{{- if ne (len $found) 1 -}}
  {{- fail (printf "%s must hold one %s; was the chart copied without what its links point to?" $file $kind) -}}
{{- end -}}
{{- first $found | toYaml -}}
{{- end -}}
