# shellcheck shell=bash disable=SC2154
# Philadelphia and AustinAM with their real trips, against release 1.0

bench_regions() {
    local file
    for file in {Philadelphia,AustinAM}_{net,trips}.tntp; do
        gzip -dc "$data/$file.gz" >"$file" # release 1.0 reads no gzip
    done
    versus_heading region
    versus "Philadelphia to 1e-8" 2.5 solve Philadelphia_net.tntp --toll-factor 0.055 --gap 1e-8
    versus "AustinAM to 1e-4" 3 solve AustinAM_net.tntp --gap 1e-4
    printf '\nPhiladelphia should also keep 1.7 of two cores busy, and need no more memory.\n'
}
