package io.aloha.bench.experiment;

/** A database that can be measured. */
public enum Product {
  ALOHA,
  REDIS,
  POSTGRES
}
