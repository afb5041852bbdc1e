/** Reverse-mode differentiation of a formula that is built once and evaluated many times. */
@NullMarked
package org.sojourn.engine.autodiff;

import org.jspecify.annotations.NullMarked;
