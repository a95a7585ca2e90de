#!/bin/bash
# A long run that requeues itself until it is done. Usage: sbatch job.sh SCENARIO FOLDER
# `resfront check SCENARIO --ranks 256` bounds the memory of all tasks, and of the first. Add 150M for each to start.
#SBATCH --job-name=resfront
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=64
#SBATCH --mem-per-cpu=1G
#SBATCH --time=12:00:00
#SBATCH --signal=USR1@600
#SBATCH --requeue
#SBATCH --open-mode=append

# Open MPI starts through PMIx. For MPICH or Intel MPI, set SLURM_MPI_TYPE=pmi2; `srun --mpi=list` shows the choices.
# --resume starts afresh if there is no checkpoint yet. The signal above, or else --walltime, ends the job in good order.
srun --mpi="${SLURM_MPI_TYPE:-pmix}" resfront run "$1" -o "$2" --resume --walltime 11:50:00
status=$?
if ((status == 75)); then
  scontrol requeue "$SLURM_JOB_ID"
fi
exit $status
