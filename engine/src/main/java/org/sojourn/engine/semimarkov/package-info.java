/** The likelihood of the semi-Markov family, by quadrature over the age at onset. */
@NullMarked
package org.sojourn.engine.semimarkov;

import org.jspecify.annotations.NullMarked;
