# conda env create -f environment.yml && conda activate hepnb
# A test keeps this list in step with pyproject.toml. ./reproduce.sh uses the environment when active.
name: hepnb
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - anywidget>=0.9.21
  - babel>=2.17
  - furo>=2025.12
  - ipykernel>=6.17.1
  - ipywidgets>=7.7.1
  - jupyterlab>=4.7
  - jupytext>=1.17
  - markdown-it-py>=3
  - matplotlib>=3.10
  - mdit-py-plugins>=0.4
  - mpmath>=1.3
  - myst-nb>=1.3
  - myst-parser<5.2
  - nbval>=0.11,<0.12
  - numpy>=2
  - papermill>=2.6
  - psutil>=5.9.5
  - pytest>=8
  - python-flint>=0.9
  - rich>=13.9.4
  - ruamel.yaml>=0.18
  - scipy>=1.15
  - sphinx>=8
  - sympy>=1.14
  - tqdm>=4.66
  - typer>=0.16
  - pip:
      - sphinx-mathjax-offline>=0.0.2
      - argon2-cffi-bindings<26; sys_platform == 'darwin' and platform_machine == 'x86_64'
      - nbconvert<7.18; sys_platform == 'darwin' and platform_machine == 'x86_64'
      - -e .[dev]
