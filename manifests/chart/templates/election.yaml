{{ include "aloha.base" (list $ "election.yaml" "Role") }}
---
{{ include "aloha.base" (list $ "election.yaml" "RoleBinding") }}
