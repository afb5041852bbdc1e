/** Times Sojourn as its users run it, beside its peers. */
@NullMarked
package org.sojourn.bench;

import org.jspecify.annotations.NullMarked;
