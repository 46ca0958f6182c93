- id: sl-int-check
  name: sl-int check
  description: Decides .slint files, and fails unless each can run and each `prove` holds.
  entry: sl-int check
  language: python
  files: (?i)\.slint$
  require_serial: true

- id: sl-int-format
  name: sl-int format
  description: Formats .slint files in place.
  entry: sl-int format
  language: python
  files: (?i)\.slint$

- id: sl-int-check-python
  name: sl-int check (Python)
  description: Decides the claims in .py files, and fails unless each holds.
  entry: sl-int check
  language: python
  files: (?i)\.py$
  require_serial: true
