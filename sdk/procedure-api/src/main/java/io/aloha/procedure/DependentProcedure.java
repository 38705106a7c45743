package io.aloha.procedure;

import java.util.List;

/**
 * A procedure that finds further keys in the values of its declared ones, as in a lookup through an
 * index. The front end reads the declared keys first to learn them. The transaction checks that
 * they still lead to the same keys, and is tried again if not.
 */
public interface DependentProcedure extends Procedure {
  /** The further keys, which {@link #run} may read and write. */
  List<Bytes> discover(View declared);
}
