// The process in which `serve` has a plan made.
import { awaitOrder } from '@prophet/service';

awaitOrder();
