# The bundled breast-indolent model, with priors narrow enough to simulate programmes from.
name: indolent-calibration
family: markov
states: [healthy, preclinical, indolent, clinical]
transitions:
  healthy -> preclinical: onset * (1 - indolent_share)
  healthy -> indolent: onset * indolent_share
  preclinical -> clinical: progression
screen:
  preclinical: {cancer: sensitivity}
  indolent: {cancer: sensitivity}
clinical:
  clinical: cancer
entry:
  healthy-at-age: 40
parameters:
  onset: {prior: 'lognormal(-4.3, 0.5)', by: {age: [55, 70]}}
  indolent_share: beta(2, 6)
  progression: lognormal(-1.2, 0.5)
  sensitivity: beta(38.4888, 5.7512)
