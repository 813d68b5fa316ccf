// The process in which `serve` has a plan made, or an export read.
import { awaitOrder } from '@prophet/service';

awaitOrder();
