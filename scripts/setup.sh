# shellcheck shell=bash
# Sourced by the other scripts. Installs what is missing on Debian or Ubuntu,
# and elsewhere names it.

java_version() {
  "$1" -version 2>&1 | sed -n 's/^javac \([0-9]*\).*/\1/p'
}

# Points JAVA_HOME, which both Maven and Debian's R obey, at a JDK of 17 or later.
find_jdk() {
  local home version
  for home in "${JAVA_HOME:-}" /usr/lib/jvm/default-java /usr/lib/jvm/java-*-openjdk-*; do
    [[ -n $home && -x $home/bin/javac ]] || continue
    version=$(java_version "$home/bin/javac")
    if [ "${version:-0}" -ge 17 ]; then
      export JAVA_HOME=$home
      return 0
    fi
  done
  command -v javac >/dev/null && version=$(java_version javac) && [ "${version:-0}" -ge 17 ]
}

missing_r_packages() {
  if command -v Rscript >/dev/null; then
    Rscript -e 'for (p in commandArgs(TRUE)) if (!nzchar(system.file(package = p))) cat(p, "\n")' "$@"
  else
    printf '%s\n' "$@"
  fi
}

as_root() {
  if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

debian_jdk() {
  local version
  for version in 17 21 25; do
    if apt-cache policy "openjdk-$version-jdk-headless" | grep 'Candidate: [0-9]' >/dev/null; then
      echo "openjdk-$version-jdk-headless"
      return
    fi
  done
  echo default-jdk-headless
}

# Each argument is an R package, or COMMAND=DEBIAN_PACKAGE. R, a JDK, Maven and
# the package's own imports are always needed.
install_missing() {
  local item names=() debian=() r_packages=(rJava ggplot2 generics) needs_jdk=false
  for item in R=r-base-core mvn=maven "$@"; do
    if [[ $item != *=* ]]; then
      r_packages+=("$item")
    elif ! command -v "${item%=*}" >/dev/null; then
      names+=("${item%=*}")
      debian+=("${item#*=}")
    fi
  done
  for item in $(missing_r_packages "${r_packages[@]}"); do
    names+=("the R package $item")
    debian+=("r-cran-$(echo "$item" | tr '[:upper:]' '[:lower:]')")
  done
  if ! find_jdk; then
    names+=("a JDK, version 17 or later")
    needs_jdk=true
  fi
  [ ${#names[@]} -gt 0 ] || return 0

  echo "Missing:"
  printf '  %s\n' "${names[@]}"
  if ! command -v apt-get >/dev/null || { [ "$(id -u)" -ne 0 ] && ! command -v sudo >/dev/null; }; then
    echo "Installing them needs apt-get, and root or sudo. Please install them, and run this again." >&2
    exit 1
  fi
  as_root apt-get update -qq
  if $needs_jdk; then debian+=("$(debian_jdk)"); fi
  echo "Installing with apt-get: ${debian[*]}"
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${debian[@]}" >/dev/null
  find_jdk
}

# Installs the checkout into output/library, and puts that first on R's library path.
install_privately() {
  mkdir -p output/library
  export R_LIBS=$PWD/output/library${R_LIBS:+:$R_LIBS}
  quietly R CMD INSTALL --library=output/library .
}

# Shows a command's output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) || {
    echo "$output" >&2
    return 1
  }
}
