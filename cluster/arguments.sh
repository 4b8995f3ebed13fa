# Reads the arguments that every script here takes. OPTION... goes to both enum and count.
# shellcheck shell=bash disable=SC2034

if (($# < 4)) || [[ ! $3 =~ ^[1-9][0-9]*$ ]]; then
    echo "usage: ${0##*/} PROGRAM N SHARDS FOLDER [OPTION...]" >&2
    exit 2
fi
program=$1 n=$2 shards=$3 folder=$4
options=("${@:5}")

shard_file() {
    echo "$folder/shard-$1-of-$shards"
}
