# Lets an overlay's `images` also rename the node image, which the operator takes from a variable.
images:
  - kind: Deployment
    path: spec/template/spec/containers[]/env[]/value
