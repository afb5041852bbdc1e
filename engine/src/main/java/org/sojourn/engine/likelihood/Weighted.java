package org.sojourn.engine.likelihood;

import org.sojourn.engine.history.History;

/** A history that stands for so many people. */
record Weighted(History history, double people) {}
