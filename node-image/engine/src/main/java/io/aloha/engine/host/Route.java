package io.aloha.engine.host;

/** Where a frame goes: the node called {@code name}, if that is who answers at {@code address}. */
public record Route(String name, String address) {}
