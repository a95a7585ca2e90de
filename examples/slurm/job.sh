#!/bin/bash
# A long run that requeues itself until it is done. Usage: sbatch job.sh SCENARIO FOLDER
#SBATCH --job-name=resfront
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=64
#SBATCH --time=12:00:00
#SBATCH --signal=USR1@600
#SBATCH --requeue
#SBATCH --open-mode=append

# --resume starts afresh if there is no checkpoint yet. The signal above, or else --walltime, ends the job in good order.
srun resfront run "$1" -o "$2" --resume --walltime 11:50:00
status=$?
if ((status == 75)); then
  scontrol requeue "$SLURM_JOB_ID"
fi
exit $status
