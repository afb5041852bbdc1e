package org.sojourn.engine.markov;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.sojourn.engine.history.Ending;
import org.sojourn.engine.history.History;
import org.sojourn.engine.history.Screen;
import org.sojourn.engine.input.InputException;
import org.sojourn.engine.model.Entry;
import org.sojourn.engine.model.Formula;
import org.sojourn.engine.model.Model;
import org.sojourn.engine.model.StateGraph;
import org.sojourn.engine.model.Subject;
import org.sojourn.engine.model.TraitReader;
import org.sojourn.engine.model.Traits;

/** Draws the course of disease under a Markov model, jump by jump. It shares no arithmetic with the likelihood. */
public final class MarkovCourse {
    private static final int MOST_TRIES = 100_000;

    /** @param states the states in order, each entered at the age in the same position of {@code ages} */
    private record Course(List<Integer> states, List<Double> ages) {
        int stateAt(double age) {
            int last = ages.size() - 1;
            while (last > 0 && ages.get(last) > age) {
                last--;
            }
            return states.get(last);
        }
    }

    private record Regime(Traits traits, int ageBand) {}

    private final Model model;
    private final StateGraph states;
    private final TraitReader reader;
    private final double[] values;
    private final Map<Regime, double[]> rates = new HashMap<>();

    public MarkovCourse(Model model, double[] values) {
        this.model = model;
        this.states = model.states();
        this.reader = new TraitReader(model);
        this.values = values.clone();
    }

    /** What becomes of someone without symptoms at entry who, unless something is found first, has the planned history. */
    public History follow(History plan, UniformRandomProvider random) {
        String who = plan.who();
        Traits traits = reader.read(plan);
        Course course = symptomFreeAtEntry(traits, plan, random);
        var screens = new ArrayList<Screen>();
        for (Screen planned : plan.screens()) {
            int state = course.stateAt(planned.age());
            if (states.isClinical(state)) {
                break;
            }
            Subject subject = reader.subject(
                    traits,
                    reader.ageBand(planned.age()),
                    reader.testLevel(who, traits, planned.test()),
                    reader.roundBand(screens.size() + 1),
                    planned.age());
            var screen = new Screen(planned.age(), planned.test(), finding(state, subject, random));
            screens.add(screen);
            if (screen.foundSomething()) {
                return new History(
                        plan.person(), plan.covariates(), plan.entryAge(), screens, new Ending.Detected(screen.age()));
            }
        }
        int last = course.states().size() - 1;
        String surfaced = states.clinical().get(course.states().get(last));
        Ending ending = surfaced == null
                ? plan.ending()
                : new Ending.Clinical(course.ages().get(last), surfaced);
        return new History(plan.person(), plan.covariates(), plan.entryAge(), screens, ending);
    }

    private Course symptomFreeAtEntry(Traits traits, History plan, UniformRandomProvider random) {
        for (int tries = 0; tries < MOST_TRIES; tries++) {
            Course course = model.entry() instanceof Entry.HealthyAt healthy
                    ? run(traits, 0, healthy.age(), plan.ending().age(), random)
                    : run(
                            traits,
                            prevalentState(traits, plan.entryAge(), random),
                            plan.entryAge(),
                            plan.ending().age(),
                            random);
            if (!states.isClinical(course.stateAt(plan.entryAge()))) {
                return course;
            }
        }
        throw new InputException(
                "at these values almost nobody reaches the entry age without symptoms; lower the rates");
    }

    private int prevalentState(Traits traits, double age, UniformRandomProvider random) {
        var prevalence = (Entry.Prevalence) model.entry();
        int first = model.parameters()
                .slot(prevalence.parameter(), reader.subject(traits, reader.ageBand(age), 0, 0, age)::level);
        return prevalence
                .states()
                .get(choose(
                        Arrays.copyOfRange(
                                values, first, first + prevalence.states().size()),
                        random));
    }

    private Course run(Traits traits, int first, double from, double until, UniformRandomProvider random) {
        var course = new Course(new ArrayList<>(List.of(first)), new ArrayList<>(List.of(from)));
        int state = first;
        double age = from;
        while (age < until) {
            int band = reader.ageBand(age);
            double end = band < reader.ageCuts().size()
                    ? Math.min(until, reader.ageCuts().get(band))
                    : until;
            double[] exits =
                    rates.computeIfAbsent(new Regime(traits, band), this::rates).clone();
            for (int t = 0; t < exits.length; t++) {
                exits[t] = states.transitions().get(t).from() == state ? exits[t] : 0;
            }
            double wait =
                    -Math.log1p(-random.nextDouble()) / Arrays.stream(exits).sum();
            if (age + wait < end) {
                age += wait;
                state = states.transitions().get(choose(exits, random)).to();
                course.states().add(state);
                course.ages().add(age);
            } else {
                age = end;
            }
            if (course.ages().size() > MOST_TRIES) {
                throw new InputException("at these values states change too often to simulate; lower the rates");
            }
        }
        return course;
    }

    private double[] rates(Regime regime) {
        Subject subject = reader.subject(regime.traits(), regime.ageBand(), 0, 0, Double.NaN);
        return states.transitions().stream()
                .mapToDouble(each -> model.parameters().evaluate(each.rate(), subject, values, Double.MAX_VALUE))
                .toArray();
    }

    private String finding(int state, Subject subject, UniformRandomProvider random) {
        double draw = random.nextDouble();
        double total = 0;
        String found = Screen.NONE;
        for (Map.Entry<String, Formula> chance :
                states.screen().getOrDefault(state, Map.of()).entrySet()) {
            double before = total;
            total += model.parameters().evaluate(chance.getValue(), subject, values, 1 + 1e-12 - total);
            found = draw >= before && draw < total ? chance.getKey() : found;
        }
        return found;
    }

    private static int choose(double[] weights, UniformRandomProvider random) {
        double left = random.nextDouble() * Arrays.stream(weights).sum();
        int chosen = 0;
        for (int i = 0; i < weights.length && left >= 0; i++) {
            chosen = weights[i] > 0 ? i : chosen;
            left -= weights[i];
        }
        return chosen;
    }
}
