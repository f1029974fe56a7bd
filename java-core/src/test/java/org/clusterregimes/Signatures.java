package org.clusterregimes;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** All that a program can rely on in a class, as lines of "class: fact". */
final class Signatures {
  private static final String ROOT = "org.clusterregimes.";
  private static final int VISIBLE = Modifier.PUBLIC | Modifier.PROTECTED;

  private Signatures() {}

  static boolean isVisible(Class<?> type) {
    Class<?> outer = type.getEnclosingClass();
    return (type.getModifiers() & VISIBLE) != 0 && (outer == null || isVisible(outer));
  }

  static List<String> of(Class<?> type) throws IllegalAccessException {
    List<String> facts = new ArrayList<>(List.of(type.toGenericString()));
    if (type.getGenericSuperclass() != null && type.getSuperclass() != Object.class) {
      facts.add("extends " + type.getGenericSuperclass().getTypeName());
    }
    for (Type parent : type.getGenericInterfaces()) {
      facts.add("implements " + parent.getTypeName());
    }
    // A further component breaks record patterns, and a further abstract method breaks
    // implementers.
    if (type.isRecord()) {
      facts.add(
          "components "
              + Arrays.stream(type.getRecordComponents()).map(part -> part.getName()).toList());
    }
    if (type.isInterface()) {
      facts.add(
          "to implement "
              + Arrays.stream(type.getMethods())
                  .filter(method -> Modifier.isAbstract(method.getModifiers()))
                  .map(Method::getName)
                  .sorted()
                  .toList());
    }
    for (Constructor<?> constructor : visible(type.getDeclaredConstructors())) {
      facts.add(constructor.toGenericString());
    }
    for (Method method : visible(type.getDeclaredMethods())) {
      facts.add(method.toGenericString().replace(type.getName() + ".", ""));
    }
    for (Field field : visible(type.getDeclaredFields())) {
      facts.add(field.toGenericString().replace(type.getName() + ".", "") + constant(field));
    }
    return facts.stream()
        .map(fact -> (type.getName() + ": " + fact).replace(ROOT, "").replace("java.lang.", ""))
        .sorted()
        .collect(Collectors.toList());
  }

  /** Callers compile these in, or store them. */
  private static String constant(Field field) throws IllegalAccessException {
    if (field.isEnumConstant()) {
      return " at " + ((Enum<?>) field.get(null)).ordinal();
    }
    return field.getType().isPrimitive() && Modifier.isStatic(field.getModifiers())
        ? " = " + field.get(null)
        : "";
  }

  private static <T extends Member> List<T> visible(T[] members) {
    return Arrays.stream(members)
        .filter(member -> (member.getModifiers() & VISIBLE) != 0 && !member.isSynthetic())
        .toList();
  }
}
