usage:
  mandatory-flags:
    desc: >-
      No flag is needed. Install the salmonpva package of the same tag into Snakemake's own
      environment first, as docs/snakemake.md shows.
    flags: ""
  software-stack-deployment:
    conda: false
    apptainer: false
    apptainer+conda: false
  report: true
