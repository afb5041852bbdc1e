// The model breast-indolent. The chances of progressive (u) and indolent (v) disease are carried relative to that of
// being healthy, whose logarithm needs only the total time in each age band. A step is then one fma for each, from a
// table of the distinct steps.
data {
  int kinds;
  int band[kinds];
  vector[kinds] years;
  int screened[kinds];      // 1 if the step ends in a negative screen
  int entries;              // distinct ages at entry
  int entry_steps[entries, 3];
  int people;
  int entry[people];
  int last[people];         // each person's last place in `steps`
  int steps[last[people]];
  int censored;             // people come in the order: censored, screen-detected, clinical
  int detected;
  vector[3] exposure;       // years from entry, by band
}
parameters {
  vector<lower=0>[3] onset;
  real<lower=0, upper=1> indolent_share;
  real<lower=0> progression;
  real<lower=0, upper=1> sensitivity;
}
model {
  vector[3] net = onset - progression;
  vector[3] flow = (1 - indolent_share) * onset ./ net;
  vector[kinds] keep_u = exp(net[band] .* years);
  vector[kinds] keep_v = exp(onset[band] .* years);
  vector[kinds] add_u = flow[band] .* (keep_u - 1);
  vector[kinds] add_v = indolent_share * (keep_v - 1);
  real miss = 1 - sensitivity;
  vector[entries] u0;
  vector[entries] v0;
  vector[entries] free;
  vector[people] chance;
  int at = 1;
  for (k in 1:kinds) {
    if (screened[k]) {
      keep_u[k] *= miss;
      keep_v[k] *= miss;
      add_u[k] *= miss;
      add_v[k] *= miss;
    }
  }
  for (e in 1:entries) {
    real u = 0;
    real v = 0;
    for (k in entry_steps[e]) {
      if (k > 0) {
        u = fma(u, keep_u[k], add_u[k]);
        v = fma(v, keep_v[k], add_v[k]);
      }
    }
    u0[e] = u;
    v0[e] = v;
    free[e] = 1 + u + v;
  }
  for (p in 1:people) {
    real u = u0[entry[p]];
    real v = v0[entry[p]];
    while (at <= last[p]) {
      int k = steps[at];
      u = fma(u, keep_u[k], add_u[k]);
      v = fma(v, keep_v[k], add_v[k]);
      at += 1;
    }
    chance[p] = (p <= censored ? 1 + u + v : p <= censored + detected ? u + v : u) / free[entry[p]];
  }
  target += sum(log(chance)) - dot_product(exposure, onset) + detected * log(sensitivity)
            + (people - censored - detected) * log(progression);
  onset ~ exponential(0.01);
  progression ~ exponential(0.01);
  sensitivity ~ beta(38.4888, 5.7512);
}
