package io.aloha.bench.experiment;

import java.util.Map;

/** One work on one server, whose resource has these edits meanwhile. */
record Point(String id, Setup setup, Map<String, String> edits, Work work) {}
