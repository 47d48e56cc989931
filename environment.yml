# conda env create -f environment.yml, from this folder. The versions follow pyproject.toml.
name: salmonpva
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - pip:
      - charset-normalizer>=3.3
      - contourpy>=1.2
      - jinja2>=3.1
      - matplotlib>=3.9
      - numpy>=2.0
      - pandas>=2.2
      - plutoprint>=0.23
      - pydantic>=2.9
      - python-calamine>=0.4
      - pyyaml>=6.0
      - scipy>=1.13
      - snakemake>=9.19,<10
      - snakemake-executor-plugin-slurm>=2.8,<3
      - snakemake-interface-logger-plugins>=2,<3
      - --editable .
