apiVersion: v2
name: aloha-operator
description: Runs ALOHA, a sharded, replicated, in-memory database, from AlohaCluster resources
type: application
version: 0.1.0
appVersion: 0.1.0
