# conda env create -f environment.yml, from this folder. The versions follow pyproject.toml.
name: salmonpva
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11,<3.14 # every dependency is already built for these, so no compiler is needed
  - charset-normalizer>=3.3
  - contourpy>=1.2
  - filelock>=3.16
  - jinja2>=3.1
  - matplotlib-base>=3.9
  - numpy>=2.0
  - pandas>=2.2
  - pydantic>=2.9
  - python-calamine>=0.4
  - pyyaml>=6.0
  - scipy>=1.13
  - statsmodels>=0.14.2
  # What Snakemake needs, within its own limits.
  - configargparse
  - connection_pool
  - docutils<0.23
  - dpath
  - gitpython
  - humanfriendly
  - immutables
  - jsonschema
  - nbformat
  - packaging<26
  - platformdirs
  - psutil
  - pulp<3.4
  - requests
  - smart_open<8
  - sqlmodel
  - tabulate
  - tenacity
  - throttler
  - wrapt
  - yte
  - argparse-dataclass
  - conda-inject
  - pip
  # salmonpva, and what conda-forge lacks: Snakemake, its plugins and the PDF library.
  - pip:
      - --editable .
