package org.sojourn.engine.markov;

import java.util.HashMap;
import java.util.Map;
import org.sojourn.engine.model.Model;
import org.sojourn.engine.model.Split;
import org.sojourn.engine.model.TraitReader;
import org.sojourn.engine.model.Traits;
import org.sojourn.engine.path.Chances;
import org.sojourn.engine.path.Paths;
import org.sojourn.engine.path.Walk;

/** The paths of a Markov model. People with equal traits share one {@link Profile}. */
public final class MarkovPaths implements Paths {
    private final Terms terms;
    private final TraitReader reader;
    private final boolean usesAge;
    private final Map<Traits, Profile> profiles = new HashMap<>();
    private final PathTree paths = new PathTree();

    /** @param withSurfaced whether {@link Walk#surfaced} will be asked, which needs larger matrices */
    public MarkovPaths(Model model, boolean withSurfaced) {
        terms = new Terms(model, withSurfaced);
        reader = new TraitReader(model);
        usesAge = model.numbers().contains(Split.AGE);
    }

    @Override
    public Walk enter(String who, Map<String, String> covariates, double entryAge, boolean wholeDays) {
        Profile profile = profiles.computeIfAbsent(
                reader.read(who, covariates, entryAge), traits -> new Profile(terms, reader, traits, usesAge));
        return new MarkovWalk(terms, reader, profile, paths, who, entryAge, wholeDays);
    }

    @Override
    public Chances compile() {
        GapPlan plan = terms.plan();
        return new Compiled(terms, plan, new PathTable(paths, plan, terms.shape()));
    }

    @Override
    public double[] chancesAt(double[] values) {
        GapPlan plan = terms.plan();
        var tables = new Tables(terms, plan);
        tables.fillOrExplain(values);
        return paths.chances(tables, plan);
    }

    private record Compiled(Terms terms, GapPlan plan, PathTable table) implements Chances {
        @Override
        public int size() {
            return table.size;
        }

        @Override
        public long cost() {
            return table.cost + plan.cells();
        }

        @Override
        public boolean reads(int slot) {
            return terms.graph().reads(slot);
        }

        @Override
        public Evaluator evaluator() {
            return new ForwardPass(table, new Tables(terms, plan));
        }
    }
}
