package io.aloha.engine.message;

import io.aloha.cluster.membership.SlotMap;
import io.aloha.cluster.wire.Slice;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Makes messages by reflection, so that a new kind or field is covered without a word here. */
record RandomMessages(Random random) {
  static Stream<Class<?>> kinds() {
    return kindsOf(Message.class).distinct();
  }

  private static Stream<Class<?>> kindsOf(Class<?> type) {
    return type.isSealed()
        ? Stream.of(type.getPermittedSubclasses()).flatMap(RandomMessages::kindsOf)
        : Stream.of(type);
  }

  Message next(Class<?> kind) {
    return (Message) value(kind);
  }

  private Object value(Type type) {
    if (type instanceof ParameterizedType list && list.getRawType().equals(List.class)) {
      Type element = list.getActualTypeArguments()[0];
      return Stream.generate(() -> value(element)).limit(random.nextInt(4)).toList();
    }
    Class<?> plain = (Class<?>) type;
    if (plain == long.class || plain == Long.class) {
      return random.nextLong() >> random.nextInt(Long.SIZE);
    } else if (plain == int.class || plain == Integer.class) {
      return random.nextInt(SlotMap.SLOTS);
    } else if (plain == boolean.class) {
      return random.nextBoolean();
    } else if (plain == String.class) {
      return "é\0€😀".repeat(random.nextInt(20));
    } else if (plain == byte[].class) {
      return bytes(random.nextInt(200));
    } else if (plain == Slice.class) {
      return new Slice(bytes(200), random.nextInt(50), random.nextInt(150));
    } else if (plain == SlotMap.class) {
      return SlotMap.even(random.nextInt(1, 9));
    } else if (plain.isEnum()) {
      return plain.getEnumConstants()[random.nextInt(plain.getEnumConstants().length)];
    }
    return construct(plain);
  }

  private Object construct(Class<?> record) {
    List<RecordComponent> fields = List.of(record.getRecordComponents());
    try {
      return record
          .getConstructor(fields.stream().map(RecordComponent::getType).toArray(Class<?>[]::new))
          .newInstance(fields.stream().map(field -> value(field.getGenericType())).toArray());
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot make a " + record, e);
    }
  }

  private byte[] bytes(int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }
}
