/** What the services share: topics, record encoding, and the ways to write and read them. */
@NullMarked
package org.sojourn.schemas;

import org.jspecify.annotations.NullMarked;
