/** Model files: reading and checking them, their parameters and their priors. */
@NullMarked
package org.sojourn.engine.model;

import org.jspecify.annotations.NullMarked;
