/**
 * The {@code AlohaCluster} resource, from which the CRD is generated. A field's initial value is
 * its default, both here and in the CRD. {@link io.aloha.crds.SpecValidation} applies the CRD's
 * rules where there is no API server.
 */
@NullMarked
package io.aloha.crds;

import org.jspecify.annotations.NullMarked;
